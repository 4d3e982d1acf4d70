// Whether every value that one JSON schema allows is allowed by another. When in doubt, it reports a fault.

export interface Schema {
  $ref?: string;
  type?: string | string[];
  anyOf?: Schema[];
  oneOf?: Schema[];
  enum?: unknown[];
  items?: Schema;
  properties?: Record<string, Schema>;
  required?: string[];
  additionalProperties?: Schema | boolean;
  [keyword: string]: unknown;
}

/** An old program sends a request, which the new schema must allow. It reads a response, which the old must allow. */
export type Direction = "request" | "response";

/** One alternative of a schema, with a single type and no reference. */
interface Branch extends Schema {
  type?: string;
  name?: string;
}

const FLOORS = ["minimum", "exclusiveMinimum", "minItems", "minLength", "minProperties"];
const CEILINGS = ["maximum", "exclusiveMaximum", "maxItems", "maxLength", "maxProperties"];
const STRUCTURE = ["name", "type", "enum", "items", "properties", "required", "additionalProperties"];
const ANNOTATIONS = ["description", "example", "examples", "title", "deprecated", "default", "discriminator"];
const UNDERSTOOD = new Set([...FLOORS, ...CEILINGS, ...STRUCTURE, ...ANNOTATIONS]);

function branchesOf(schema: Schema, components: Record<string, Schema>): Branch[] {
  const { $ref, anyOf, oneOf, type, ...rest } = schema;
  if ($ref) {
    const name = $ref.split("/").at(-1) as string;
    return branchesOf({ ...components[name], ...rest, name }, components);
  }
  const alternatives = anyOf ?? oneOf;
  if (alternatives) return alternatives.flatMap((one) => branchesOf({ type, ...rest, ...one }, components));
  return [type].flat().map((one) => ({ ...rest, type: one }));
}

function holdsType(wide: Branch, narrow: Branch): boolean {
  return !wide.type || wide.type === narrow.type || (wide.type === "number" && narrow.type === "integer");
}

function* limitFaults(narrow: Branch, wide: Branch): Generator<string> {
  for (const floor of FLOORS) {
    if (floor in wide && !(Number(narrow[floor]) >= Number(wide[floor]))) yield floor;
  }
  for (const ceiling of CEILINGS) {
    if (ceiling in wide && !(Number(narrow[ceiling]) <= Number(wide[ceiling]))) yield ceiling;
  }
  for (const keyword of Object.keys(wide)) {
    if (!UNDERSTOOD.has(keyword) && JSON.stringify(wide[keyword]) !== JSON.stringify(narrow[keyword])) yield keyword;
  }
}

/** What the fields that an object does not name may hold. */
function otherFields({ additionalProperties = true }: Branch): Schema | false {
  return additionalProperties === true ? {} : additionalProperties;
}

export class SchemaComparison {
  readonly #direction: Direction;
  readonly #before: Record<string, Schema>;
  readonly #after: Record<string, Schema>;
  /** The pairs of named schemas being compared, so that one that refers to itself ends. */
  readonly #open = new Set<string>();

  constructor(direction: Direction, before: Record<string, Schema>, after: Record<string, Schema>) {
    this.#direction = direction;
    this.#before = before;
    this.#after = after;
  }

  faults(before: Schema, after: Schema, at: string): string[] {
    const olds = branchesOf(before, this.#before);
    const news = branchesOf(after, this.#after);
    const isRequest = this.#direction === "request";
    return (isRequest ? olds : news).flatMap((narrow) => {
      const candidates = (isRequest ? news : olds).filter((wide) => holdsType(wide, narrow));
      if (candidates.length === 0) {
        const where = olds.every(({ name }) => name === olds[0].name) ? (olds[0].name ?? at) : at;
        return [`${where} ${isRequest ? "no longer takes" : "may now be"} ${narrow.type ?? "anything"}`];
      }
      const attempts = candidates.map((wide) =>
        isRequest ? this.#branchFaults(narrow, wide, at) : this.#branchFaults(wide, narrow, at),
      );
      const fewest = attempts.reduce((best, faults) => (faults.length < best.length ? faults : best));
      const namesake = candidates.findIndex(({ name }) => name !== undefined && name === narrow.name);
      return fewest.length > 0 && namesake >= 0 ? attempts[namesake] : fewest;
    });
  }

  #branchFaults(before: Branch, after: Branch, path: string): string[] {
    const pair = JSON.stringify([before, after]);
    if (this.#open.has(pair)) return [];
    this.#open.add(pair);
    const at = before.name ?? path;
    const [narrow, wide] = this.#direction === "request" ? [before, after] : [after, before];
    const faults = [
      ...Array.from(
        limitFaults(narrow, wide),
        (limit) =>
          `${at} changed its ${limit} from ${JSON.stringify(before[limit])} to ${JSON.stringify(after[limit])}`,
      ),
      ...this.#enumFaults(before, after, at),
      ...(wide.type === "array" ? this.faults(before.items ?? {}, after.items ?? {}, `${at}[]`) : []),
      ...(wide.type === "object" ? this.#fieldFaults(before, after, at) : []),
    ];
    this.#open.delete(pair);
    return faults;
  }

  *#enumFaults(before: Branch, after: Branch, at: string): Generator<string> {
    if (before.type === "null") return;
    const isRequest = this.#direction === "request";
    if (!before.enum || !after.enum) {
      if (isRequest && after.enum) yield `${at} now takes only listed values`;
      if (!isRequest && before.enum) yield `${at} may now have any value`;
      return;
    }
    for (const value of before.enum) if (!after.enum.includes(value)) yield `${at} lost the value ${value}`;
    if (isRequest) return;
    for (const value of after.enum) if (!before.enum.includes(value)) yield `${at} gained the value ${value}`;
  }

  *#fieldFaults(before: Branch, after: Branch, at: string): Generator<string> {
    for (const [name, schema] of Object.entries(before.properties ?? {})) {
      const now = after.properties?.[name];
      if (now) yield* this.faults(schema, now, `${at}.${name}`);
      else yield `${at}.${name} is gone`;
    }
    const isRequest = this.#direction === "request";
    const [narrow, wide] = isRequest ? [before, after] : [after, before];
    for (const name of wide.required ?? []) {
      if (!narrow.required?.includes(name))
        yield `${at}.${name} ${isRequest ? "is now required" : "may now be absent"}`;
    }
    const [othersBefore, othersAfter] = [otherFields(before), otherFields(after)];
    if (othersBefore && othersAfter) yield* this.faults(othersBefore, othersAfter, `${at}.*`);
    else if (isRequest && othersBefore) yield `${at} no longer takes other fields`;
  }
}
