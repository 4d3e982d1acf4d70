import { EXPRESSION_LIMITS } from "./expression-limits.ts";
import { grouped, quoted } from "./faults.ts";
import { InputError } from "./input-error.ts";
import { Polyline } from "./operators/polyline.ts";
import { shapeOf, sizeOf } from "./shapes.ts";
import type { DataValue, ExpressionSpec } from "./spec.ts";
import { isName, NAME_TOO_LONG, plainName } from "./syntax/lexer.ts";
import type { DefinitionText } from "./syntax/tree.ts";
import type { Box } from "./variables.ts";

/** One text of the problem's `definitions`. */
export interface Part extends DefinitionText {
  readonly pointer: string;
}

export interface DefinedName {
  readonly kind: "definition";
  readonly rank: number;
  readonly parts: Part[];
  /** It depends on a variable. */
  varies: boolean;
  /** It reads its own entries, or a list that does, directly or through others. */
  isRecursive: boolean;
}

/** `rank` is the number of indices that the name takes. `listed` leads from a listed value's index to the value. */
export type Declaration =
  | { kind: "variable"; rank: number; offset: number; shape: readonly number[]; listed: Polyline | null }
  | { kind: "data"; rank: number; value: DataValue }
  | DefinedName;

function refuse(pointer: string, message: string): never {
  throw new InputError("invalid-request", pointer, message);
}

function countValues(value: DataValue): number {
  if (!Array.isArray(value)) return 1;
  let count = 0;
  for (const item of value) count += countValues(item);
  return Math.max(1, count);
}

/** How many lists deep the numbers lie; null if they lie at different depths. An empty list fits any depth. */
function rankOf(value: DataValue): number | null {
  let rank = 0;
  for (let level: DataValue[] = [value]; level.some(Array.isArray); level = level.flat() as DataValue[], rank++) {
    if (!level.every(Array.isArray)) return null;
  }
  return rank;
}

/** The problem's variables and data, by name. */
export function declare(
  spec: ExpressionSpec,
  box: Box,
  mostData: number = EXPRESSION_LIMITS.dataValues,
): Map<string, Declaration> {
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

  let offset = 0;
  for (const [index, variable] of spec.variables.entries()) {
    const pointer = `/problem/variables/${index}`;
    if (variable.choices) {
      refuse(
        `${pointer}/choices`,
        'A formula cannot use texts, so only an external problem has "choices". Use "values".',
      );
    }
    const [shape, list] = [shapeOf(variable), box.listed[offset]];
    const listed = list && new Polyline([...list.keys()], list);
    add(variable.name, `${pointer}/name`, { kind: "variable", rank: shape.length, offset, shape, listed });
    offset += sizeOf(shape);
  }

  let values = 0;
  for (const [name, value] of Object.entries(spec.data ?? {})) {
    const pointer = `/problem/data/${name.replaceAll("~", "~0").replaceAll("/", "~1")}`;
    values += countValues(value);
    if (values > mostData) {
      refuse(pointer, `The data hold more than the limit of ${grouped(mostData)} numbers.`);
    }
    const rank = rankOf(value);
    if (rank === null) {
      refuse(pointer, `${quoted(name)} mixes numbers and lists. Give a list of numbers or a list of lists.`);
    }
    add(name, pointer, { kind: "data", rank, value });
  }
  return names;
}
