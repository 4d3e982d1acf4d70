// Random JSON values from the schemas of an OpenAPI document, so that a field is covered as soon as it is documented.
import type { Random } from "../../../src/math/random.ts";
import { AWKWARD } from "../../../test/support/damaged.ts";

export interface Schema {
  $ref?: string;
  type?: string | string[];
  enum?: unknown[];
  const?: unknown;
  oneOf?: Schema[];
  anyOf?: Schema[];
  allOf?: Schema[];
  properties?: Record<string, Schema>;
  additionalProperties?: Schema | boolean;
  required?: string[];
  items?: Schema;
  minItems?: number;
  minimum?: number;
  maximum?: number;
  example?: unknown;
}

type Fields = Record<string, unknown>;

const NUMBERS = [0, 1, -1, 2, 0.5, 10, 1e-14, 1e-300, 1e9, -1e9, 1e300, -1e308];
/** What is spliced into a text, beside the pieces of the examples' own texts. */
const PIECES = [
  ..."()[],;:^*/+-=<>. ",
  "..",
  "==",
  "<=",
  " for ",
  " if ",
  "1e308",
  "0",
  "\u0000",
  "\n",
  "é",
  "😀",
  "\ud800",
];
const DEEPEST = 6;

export function isFields(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export class Values {
  readonly #random: Random;
  readonly #schemas: Record<string, Schema>;
  /** The values that the document's examples give to each field's name. */
  readonly #seen = new Map<string, unknown[]>();
  readonly #words = new Set<string>();

  constructor(random: Random, schemas: Record<string, Schema>, examples: unknown[]) {
    this.#random = random;
    this.#schemas = schemas;
    for (const example of examples) this.#learn("", example);
  }

  chance(share: number): boolean {
    return this.#random.uniform() < share;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.#random.below(items.length)];
  }

  has(schema: Schema, field: string): boolean {
    return this.#resolve(schema).properties?.[field] !== undefined;
  }

  /** A value of the right shape for the field of that name. It need not make sense. */
  draw(given: Schema, name = "", depth = 0): unknown {
    const schema = this.#resolve(given);
    const seen = this.#seen.get(name);
    if (seen && this.chance(0.4)) return structuredClone(this.pick(seen));
    if (schema.enum) return this.pick(schema.enum);
    if ("const" in schema) return schema.const;
    const type = this.pick([schema.type].flat());
    if (type === "object") return this.#object(schema, depth);
    if (type === "array") {
      const length = depth > DEEPEST ? 0 : (schema.minItems ?? 0) + this.#random.below(4);
      return Array.from({ length }, () => this.draw(schema.items ?? {}, `${name}[]`, depth + 1));
    }
    if (type === "integer" || type === "number") return this.#number(schema, type);
    if (type === "string") return this.garble(String(schema.example ?? this.pick([...this.#words])));
    return type === "boolean" ? this.chance(0.5) : null;
  }

  /** `value` with one part, at any depth, added, drawn anew, removed or replaced by something awkward. */
  vary(given: Schema, value: unknown, name = ""): unknown {
    const schema = this.#resolve(given, value);
    if (this.chance(name === "" ? 0.005 : 0.05)) return this.pick(AWKWARD);
    if (Array.isArray(value) && value.length > 0 && this.chance(0.8)) {
      const at = this.#random.below(value.length);
      return value.with(at, this.vary(schema.items ?? {}, value[at], `${name}[]`));
    }
    if (isFields(value)) {
      // The fields that hold structure are the likeliest to hide a fault.
      const nested = Object.keys(value).filter((key) => typeof value[key] === "object");
      const key =
        this.pick([...Object.keys({ ...schema.properties, ...value }), ...nested, ...nested, ...nested]) ?? "x";
      const field = this.#fieldOf(schema, key);
      if (this.chance(0.05)) return { ...value, [key]: undefined };
      return { ...value, [key]: key in value ? this.vary(field, value[key], key) : this.draw(field, key) };
    }
    return typeof value === "string" && !schema.enum ? this.garble(value) : this.draw(schema, name);
  }

  /** The text with one of its words, or a few of its characters, replaced. */
  garble(text: string): string {
    const words = [...text.matchAll(/\w+/g)];
    if (words.length > 0 && this.chance(0.6)) {
      const { index, 0: word } = this.pick(words);
      const other = this.chance(0.5)
        ? String(this.pick(NUMBERS))
        : this.pick(this.chance(0.5) ? words.flat() : [...this.#words]);
      return text.slice(0, index) + other + text.slice(index + word.length);
    }
    const at = this.#random.below(text.length + 1);
    return text.slice(0, at) + this.pick(PIECES) + text.slice(at + this.#random.below(3));
  }

  /** Follows references, and chooses among alternatives: at random, or the one whose constant fields `value` has. */
  #resolve(schema: Schema, value?: unknown): Schema {
    if (schema.$ref) return this.#resolve(this.#schemas[schema.$ref.split("/").at(-1) ?? ""], value);
    const options = (schema.oneOf ?? schema.anyOf ?? schema.allOf)?.map((option) => this.#resolve(option, value));
    if (!options) return schema;
    const isMeant = ({ properties = {} }: Schema): boolean =>
      isFields(value) &&
      Object.entries(properties).some(([key, field]) => field.enum?.length === 1 && field.enum[0] === value[key]);
    return options.find(isMeant) ?? this.pick(options);
  }

  #fieldOf({ properties, additionalProperties }: Schema, key: string): Schema {
    return properties?.[key] ?? (isFields(additionalProperties) ? additionalProperties : {});
  }

  #object(schema: Schema, depth: number): Fields {
    const { properties, required = [] } = schema;
    const names = Object.keys(properties ?? {});
    const keys = properties
      ? names.filter((key) => required.includes(key) || this.chance(1.5 / names.length))
      : [this.pick([...this.#words])];
    return Object.fromEntries(keys.map((key) => [key, this.draw(this.#fieldOf(schema, key), key, depth + 1)]));
  }

  #number({ minimum, maximum }: Schema, type: string): number {
    if (this.chance(0.2)) return this.pick([minimum ?? 0, maximum ?? 1, ...NUMBERS]);
    const from = minimum !== undefined && minimum > -1e9 ? minimum : type === "integer" ? 0 : -5;
    const value = from + Math.min(10, (maximum ?? Number.POSITIVE_INFINITY) - from) * this.#random.uniform();
    return type === "integer" ? Math.round(value) : value;
  }

  #learn(name: string, value: unknown): void {
    if (name !== "") this.#seen.set(name, [...(this.#seen.get(name) ?? []), value]);
    if (typeof value === "string") for (const word of value.match(/\w+/g) ?? []) this.#words.add(word);
    else if (Array.isArray(value)) for (const item of value) this.#learn(`${name}[]`, item);
    else if (isFields(value)) for (const [key, field] of Object.entries(value)) this.#learn(key, field);
  }
}
