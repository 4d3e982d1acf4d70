import { EXPRESSION_LIMITS } from "./expression-limits.ts";
import { grouped, quoted } from "./faults.ts";
import { InputError } from "./input-error.ts";
import type { DataValue, ExpressionSpec } from "./spec.ts";
import { isName, NAME_TOO_LONG, plainName } from "./syntax/lexer.ts";

/** `rank` is the number of indices that the name takes. */
export type Declaration =
  { kind: "variable"; rank: number; offset: number; size: number } | { kind: "data"; rank: number; value: DataValue };

export interface Declarations {
  readonly names: ReadonlyMap<string, Declaration>;
  readonly dimension: number;
}

function refuse(pointer: string, message: string): never {
  throw new InputError("invalid-request", pointer, message);
}

function countValues(value: DataValue): number {
  if (!Array.isArray(value)) return 1;
  let count = 0;
  for (const item of value) count += countValues(item);
  return Math.max(1, count);
}

export function declare(spec: ExpressionSpec): Declarations {
  const names = new Map<string, Declaration>();
  const add = (name: string, pointer: string, declaration: Declaration): void => {
    if (name.length > EXPRESSION_LIMITS.nameLength) refuse(pointer, NAME_TOO_LONG);
    if (!isName(name)) {
      const mend = name.includes("[") ? ' For a vector, declare one name with a "size".' : "";
      refuse(pointer, `${quoted(name)} is not a usable name: begin with a letter, then letters, digits or _.${mend}`);
    }
    const taken = names.get(plainName(name));
    if (taken)
      refuse(pointer, `${quoted(name)} is already declared as ${taken.kind === "data" ? "data" : "a variable"}.`);
    names.set(plainName(name), declaration);
  };

  let dimension = 0;
  for (const [index, { name, size }] of spec.variables.entries()) {
    const rank = size === undefined ? 0 : 1;
    add(name, `/problem/variables/${index}/name`, { kind: "variable", rank, offset: dimension, size: size ?? 1 });
    dimension += size ?? 1;
  }

  let values = 0;
  for (const [name, value] of Object.entries(spec.data ?? {})) {
    const pointer = `/problem/data/${name.replaceAll("~", "~0").replaceAll("/", "~1")}`;
    values += countValues(value);
    if (values > EXPRESSION_LIMITS.dataValues) {
      refuse(pointer, `The data hold more than the limit of ${grouped(EXPRESSION_LIMITS.dataValues)} numbers.`);
    }
    const rank = Array.isArray(value) ? (Array.isArray(value[0]) ? 2 : 1) : 0;
    if (Array.isArray(value) && value.some((item) => Array.isArray(item) !== (rank === 2))) {
      refuse(pointer, `${quoted(name)} mixes numbers and lists. Give a list of numbers or a list of lists.`);
    }
    add(name, pointer, { kind: "data", rank, value });
  }
  return { names, dimension };
}
