// Reads and checks the fields of one variable.
import { quoted } from "./faults.ts";
import { InputError } from "./input-error.ts";
import { PROBLEM_LIMITS } from "./limits.ts";
import { shapeOf, sizeOf } from "./shapes.ts";
import type { PerEntry, VariableSpec } from "./spec.ts";

const FIELD_NAMES = { lower: "lower bound", upper: "upper bound", initial: "initial guess" } as const;

/** `pointer` leads on from the list of variables. */
export function refuse(pointer: string, message: string): never {
  throw new InputError("invalid-request", `/problem/variables${pointer}`, message);
}

function chosenIndex({ name, choices }: VariableSpec, pointer: string, text: string): number {
  if (!choices) refuse(pointer, `The initial guess of "${name}" must be a number, without quotes.`);
  return choices.includes(text)
    ? choices.indexOf(text)
    : refuse(pointer, `${quoted(text)} is not one of the choices of "${name}".`);
}

/** A field's number for each entry of the variable, or null. A number in place of a list serves all of that list. */
export function entriesOf(variable: VariableSpec, index: number, field: keyof typeof FIELD_NAMES): (number | null)[] {
  const { name, integer, [field]: given = null } = variable;
  const [pointer, what, shape] = [`/${index}/${field}`, FIELD_NAMES[field], shapeOf(variable)];
  const spread = (value: PerEntry, axis: number): (number | null)[] => {
    if (!Array.isArray(value)) return new Array<number | null>(sizeOf(shape.slice(axis))).fill(value);
    if (shape.length === 0)
      refuse(pointer, `"${name}" has a list as its ${what} but no size. Add "size": ${value.length}.`);
    if (value.length === shape[axis]) return value.flatMap((item) => spread(item, axis + 1));
    const found =
      shape.length === 1 && axis === 0
        ? `lists ${value.length} numbers`
        : `has a list of ${value.length} at depth ${axis + 1}`;
    return refuse(pointer, `"${name}" has size ${JSON.stringify(variable.size)}, but its ${what} ${found}.`);
  };
  const entries = spread(typeof given === "string" ? chosenIndex(variable, pointer, given) : given, 0);
  const limit = integer ? PROBLEM_LIMITS.integerBound : PROBLEM_LIMITS.bound;
  if (!entries.every((value) => value === null || Math.abs(value) <= limit)) {
    const mend = field === "initial" ? "Give a plausible value." : "Give a plausible range, or leave the bound out.";
    refuse(pointer, `The ${what} of "${name}" must lie within ±${limit.toExponential()}. ${mend}`);
  }
  return entries;
}

/** Refuses fields that contradict one another. */
export function checkKind(variable: VariableSpec, index: number): void {
  const { name, binary, integer, values, choices } = variable;
  const [first, second] = (["binary", "values", "choices"] as const).filter((field) => variable[field]);
  if (second) refuse(`/${index}/${second}`, `"${name}" has both "${first}" and "${second}". Keep one.`);
  if (binary && integer === false) refuse(`/${index}/integer`, `"${name}" is binary, and so an integer.`);
  if (integer && values?.some((value) => !Number.isInteger(value))) {
    refuse(`/${index}/values`, `"${name}" is an integer, but some of its values are not. Remove "integer".`);
  }
  if (values?.some((value) => !(Math.abs(value) <= PROBLEM_LIMITS.bound))) {
    refuse(`/${index}/values`, `The values of "${name}" must lie within ±${PROBLEM_LIMITS.bound.toExponential()}.`);
  }
  if (!choices) return;
  const ordering = (["lower", "upper", "scale"] as const).find((field) => (variable[field] ?? null) !== null);
  if (ordering) refuse(`/${index}/${ordering}`, `The choices of "${name}" have no order. Remove "${ordering}".`);
  if (new Set(choices).size < choices.length) refuse(`/${index}/choices`, `"${name}" lists one of its choices twice.`);
}
