// zod checks each scalar and each refinement, but containers are walked here. zod's own walk collects a fault for
// every item of a huge list, drops a key named __proto__, and reports a union's fault as "invalid input".
import { z } from "zod";
import { type Fault, pointerTo, ValidationError } from "./faults.ts";
import { REQUEST_LIMITS } from "./limits.ts";
import { explain, misplacedField, unknownField, wrongChoice, wrongType } from "./messages.ts";

type Schema = z.core.$ZodType;
type Fields = Record<string, unknown>;

const choosers = new WeakMap<Schema, (siblings: Fields) => Schema>();

/** Marks an object's field as one whose real schema depends on the fields beside it. */
export function chosenBySiblings<S extends Schema>(field: S, choose: (siblings: Fields) => Schema): S {
  choosers.set(field, choose);
  return field;
}

/** A checked copy of `value`. Unknown fields are refused, and null for an optional field means absent. */
export function validate<S extends Schema>(schema: S, value: unknown): z.output<S> {
  const walk = new Walk();
  const checked = walk.check(schema, value, "");
  if (walk.faults.length > 0) throw new ValidationError(walk.faults);
  return checked as z.output<S>;
}

interface Classes {
  nullable: z.ZodNullable;
  optional: z.ZodOptional;
  default: z.ZodDefault;
  object: z.ZodObject;
  array: z.ZodArray;
  record: z.ZodRecord;
  union: z.ZodUnion;
}

/** A body may hold a million values, and `instanceof` is slow on zod's classes. */
function is<Type extends keyof Classes>(schema: Schema, type: Type): schema is Classes[Type] {
  return schema._zod.def.type === type;
}

function isFields(value: unknown): value is Fields {
  return Object.prototype.toString.call(value) === "[object Object]";
}

/** Whether a union's member is the one meant. Lists are told apart by their first item. */
function resembles(schema: Schema, value: unknown): boolean {
  if (is(schema, "array")) {
    if (!Array.isArray(value)) return false;
    const { element } = schema;
    return !Array.isArray(value[0]) || (is(element, "array") && resembles(element, value[0]));
  }
  return isFields(value) ? is(schema, "object") : schema._zod.def.type === typeof value;
}

function hasField(schema: Schema, name: string): boolean {
  if (is(schema, "optional")) return hasField(schema.unwrap(), name);
  if (is(schema, "union")) return schema.options.some((option) => hasField(option, name));
  return is(schema, "object") && Object.hasOwn(schema.shape, name);
}

class Walk {
  readonly faults: Fault[] = [];

  check(schema: Schema, value: unknown, pointer: string): unknown {
    if (is(schema, "nullable") && value === null) return null;
    const wraps = is(schema, "optional") || is(schema, "nullable") || is(schema, "default");
    if (wraps && value !== undefined) return this.check(schema.unwrap(), value, pointer);
    const before = this.faults.length;
    let checked: unknown;
    if (is(schema, "object")) checked = this.#object(schema, value, pointer);
    else if (is(schema, "array")) checked = this.#list(schema, value, pointer);
    else if (is(schema, "record")) checked = this.#record(schema, value, pointer);
    else if (is(schema, "union")) checked = this.#union(schema, value, pointer);
    else return this.#parse(schema, value, pointer);
    const { checks } = schema._zod.def;
    if (checks && this.faults.length === before)
      this.#parse(z.any().check(...(checks as z.core.$ZodCheck<unknown>[])), checked, pointer);
    return checked;
  }

  #refuse(pointer: string, detail: string): undefined {
    if (this.faults.push({ pointer, detail }) >= REQUEST_LIMITS.reportedFaults) throw new ValidationError(this.faults);
  }

  #parse(schema: Schema, value: unknown, pointer: string): unknown {
    // zod is several times faster when it is given no wording for its issues.
    const quick = z.safeParse(schema, value);
    if (quick.success) return quick.data;
    const { data, error } = z.safeParse(schema, value, { error: explain });
    // A scalar's later issues restate its first, or name a looser limit.
    const issues = new Map(error?.issues.map(({ path, message }) => [path.reduce(pointerTo, pointer), message]));
    for (const [at, message] of issues) this.#refuse(at, message);
    return data;
  }

  #object({ shape }: z.ZodObject, value: unknown, pointer: string): unknown {
    if (!isFields(value)) return this.#refuse(pointer, wrongType(value, ["object"]));
    const names = Object.keys(shape);
    for (const name of Object.keys(value)) {
      if (names.includes(name)) continue;
      const home = names.find((other) => hasField(shape[other], name));
      this.#refuse(pointerTo(pointer, name), home ? misplacedField(name, home) : unknownField(name, names));
    }
    const checked: Fields = {};
    for (const name of names) {
      const schema = choosers.get(shape[name])?.(value) ?? shape[name];
      const optional = schema._zod.optin !== undefined;
      const given = optional ? (value[name] ?? undefined) : value[name];
      if (given === undefined && is(schema, "optional")) continue;
      const at = pointerTo(pointer, name);
      const field =
        given === undefined && !optional ? this.#refuse(at, `"${name}" is required.`) : this.check(schema, given, at);
      if (field !== undefined) checked[name] = field;
    }
    return checked;
  }

  #list({ element }: z.ZodArray, value: unknown, pointer: string): unknown {
    if (!Array.isArray(value)) return this.#refuse(pointer, wrongType(value, ["array"]));
    const anyNumber =
      element._zod.def.type === "number" && !element._zod.def.checks?.length && !("format" in element._zod.def);
    return Array.from(value, (item, k) =>
      anyNumber && Number.isFinite(item) ? item : this.check(element, item, `${pointer}/${k}`),
    );
  }

  #record({ keyType, valueType }: z.ZodRecord, value: unknown, pointer: string): unknown {
    if (!isFields(value)) return this.#refuse(pointer, wrongType(value, ["object"]));
    return Object.fromEntries(
      Object.keys(value).map((name) => {
        const at = pointerTo(pointer, name);
        this.#parse(keyType, name, at);
        return [name, this.check(valueType, value[name], at)];
      }),
    );
  }

  #union(schema: z.ZodUnion, value: unknown, pointer: string): unknown {
    if (schema instanceof z.ZodDiscriminatedUnion) return this.#tagged(schema, value, pointer);
    const meant = schema.options.find((option) => resembles(option, value));
    if (meant) return this.check(meant, value, pointer);
    const types = schema.options.map((option) => option._zod.def.type);
    return this.#refuse(pointer, wrongType(value, types));
  }

  #tagged({ options, def }: z.ZodDiscriminatedUnion, value: unknown, pointer: string): unknown {
    if (!isFields(value)) return this.#refuse(pointer, wrongType(value, ["object"]));
    const name = def.discriminator;
    const tags: unknown[] = options.map((option) => [...(option._zod.propValues?.[name] ?? [])][0]);
    const meant = options[tags.indexOf(value[name])];
    if (meant) return this.check(meant, value, pointer);
    const missing = `"${name}" is required: one of ${tags.join(", ")}.`;
    return this.#refuse(pointerTo(pointer, name), value[name] === undefined ? missing : wrongChoice(value[name], tags));
  }
}
