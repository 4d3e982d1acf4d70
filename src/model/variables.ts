import { InputError } from "./input-error.ts";
import { PROBLEM_LIMITS } from "./limits.ts";
import type { VariableSpec } from "./spec.ts";

/** The variables laid flat, in declared order. An integer's bounds are whole numbers. */
export interface Box {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly integer: Uint8Array;
}

export type NamedValues = Record<string, number | number[]>;

function refuse(pointer: string, message: string): never {
  throw new InputError("invalid-request", `/problem/variables${pointer}`, message);
}

function boundsOf(variable: VariableSpec, index: number, side: "lower" | "upper"): number[] {
  const { name, size, integer, [side]: bound } = variable;
  const pointer = `/${index}/${side}`;
  if (Array.isArray(bound) && bound.length !== size) {
    refuse(
      pointer,
      size === undefined
        ? `"${name}" has a list as its ${side} bound but no size. Add "size": ${bound.length}.`
        : `"${name}" has size ${size}, but its ${side} bound lists ${bound.length} numbers.`,
    );
  }
  const bounds = Array.isArray(bound) ? bound : new Array<number>(size ?? 1).fill(bound);
  const limit = integer ? PROBLEM_LIMITS.integerBound : PROBLEM_LIMITS.bound;
  if (!bounds.every((value) => Math.abs(value) <= limit)) {
    refuse(
      pointer,
      `The ${side} bound of "${name}" must lie within ±${limit.toExponential()}. Give a plausible range.`,
    );
  }
  return bounds;
}

export function layOutVariables(variables: readonly VariableSpec[]): Box {
  const dimension = variables.reduce((total, { size }) => total + (size ?? 1), 0);
  if (dimension > PROBLEM_LIMITS.dimension) {
    refuse("", `The variables hold ${dimension} numbers; the limit is ${PROBLEM_LIMITS.dimension}.`);
  }
  const box = {
    lower: new Float64Array(dimension),
    upper: new Float64Array(dimension),
    integer: new Uint8Array(dimension),
  };
  const names = new Set<string>();
  let at = 0;
  for (const [index, variable] of variables.entries()) {
    if (names.has(variable.name)) refuse(`/${index}/name`, `"${variable.name}" is declared twice.`);
    names.add(variable.name);
    const uppers = boundsOf(variable, index, "upper");
    for (const [k, lower] of boundsOf(variable, index, "lower").entries()) {
      const upper = uppers[k];
      const label = variable.size === undefined ? variable.name : `${variable.name}[${k}]`;
      if (lower > upper) refuse(`/${index}/lower`, `"${label}" has its lower bound ${lower} above its upper ${upper}.`);
      // Adding 0 turns -0 into 0.
      box.lower[at] = (variable.integer ? Math.ceil(lower) : lower) + 0;
      box.upper[at] = (variable.integer ? Math.floor(upper) : upper) + 0;
      if (box.lower[at] > box.upper[at]) {
        refuse(`/${index}`, `"${label}" is an integer, but none lies between ${lower} and ${upper}.`);
      }
      box.integer[at++] = variable.integer ? 1 : 0;
    }
  }
  return box;
}

export function nameValues(variables: readonly VariableSpec[], x: readonly number[]): NamedValues {
  let at = 0;
  // fromEntries defines own properties, so `__proto__` is an ordinary name.
  return Object.fromEntries(
    variables.map(({ name, size }) => {
      const from = at;
      at += size ?? 1;
      return [name, size === undefined ? x[from] : x.slice(from, at)];
    }),
  );
}
