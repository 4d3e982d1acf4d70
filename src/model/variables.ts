import { PROBLEM_LIMITS } from "./limits.ts";
import { indicesAt, nest, shapeOf, sizeOf } from "./shapes.ts";
import type { Nested, VariableSpec } from "./spec.ts";
import { checkKind, entriesOf, refuse } from "./variable-fields.ts";

/**
 * The variables laid flat, in declared order, as the engine sees them. An integer's bounds and guess are whole numbers.
 * A variable with `values` or `choices` is an integer here: an index into its list.
 */
export interface Box {
  /** -Infinity where there is no bound. */
  readonly lower: Float64Array;
  /** Infinity where there is no bound. */
  readonly upper: Float64Array;
  readonly integer: Uint8Array;
  /** The caller's guess, within the bounds; NaN where there is none. */
  readonly initial: Float64Array;
  /** 1 where the variable is searched by ratios. Its lower bound is then above 0. */
  readonly logScale: Uint8Array;
  /** The rising `values` that a place is an index into, or null. */
  readonly listed: readonly (readonly number[] | null)[];
  /** 1 for `choices`, whose neighbouring indices are no more alike than others. */
  readonly unordered: Uint8Array;
}

export type NamedValues = Record<string, Nested<number | string>>;

/** The index of the nearest of some rising numbers. */
function nearestIndex(list: readonly number[], value: number): number {
  let low = 0;
  for (let high = list.length - 1; low < high; ) {
    const middle = (low + high) >> 1;
    if (value - list[middle] > list[middle + 1] - value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The bounds that a variable has when it gives none. */
function naturalBounds({ binary, choices }: VariableSpec, list: readonly number[] | null): [number, number] {
  if (list) return [list[0], list[list.length - 1]];
  return binary || choices ? [0, choices ? choices.length - 1 : 1] : [-Infinity, Infinity];
}

/** The first and the last index of the listed values within bounds. */
function indexBounds(list: readonly number[], lower: number, upper: number): [number, number] {
  const [first, last] = [nearestIndex(list, lower), nearestIndex(list, upper)];
  return [list[first] < lower ? first + 1 : first, list[last] > upper ? last - 1 : last];
}

/** Checks a variable, and writes its entries into the box from place `from` on. */
function layOutVariable(
  variable: VariableSpec,
  index: number,
  box: Box,
  list: readonly number[] | null,
  from: number,
): void {
  const { name, binary, choices } = variable;
  const integer = Boolean(binary || variable.integer || list || choices);
  const [least, most] = naturalBounds(variable, list);
  const [lowers, uppers, guesses] = (["lower", "upper", "initial"] as const).map((field) =>
    entriesOf(variable, index, field),
  );
  for (let k = 0; k < lowers.length; k++) {
    const fault = (field: string, message: string): never =>
      refuse(`/${index}${field}`, `"${name}${indicesAt(shapeOf(variable), k)}" ${message}`);
    const [lower, upper, guess] = [lowers[k] ?? least, uppers[k] ?? most, guesses[k] ?? Number.NaN];
    if (binary && (lower < 0 || upper > 1))
      fault("/binary", 'is binary, but its bounds reach past 0 or 1. Use "integer": true.');
    if (lower > upper && !list) fault("/lower", `has its lower bound ${lower} above its upper ${upper}.`);
    if (variable.scale === "log" && !(lower > 0))
      fault("/lower", "has a log scale, so it needs a lower bound above 0.");
    if (guess < lower) fault("/initial", `has its initial guess ${guess} below its lower bound ${lower}.`);
    if (guess > upper) fault("/initial", `has its initial guess ${guess} above its upper bound ${upper}.`);
    let [low, high, start] = integer ? [Math.ceil(lower), Math.floor(upper), Math.round(guess)] : [lower, upper, guess];
    if (list)
      [low, high, start] = [
        ...indexBounds(list, lower, upper),
        Number.isNaN(guess) ? guess : nearestIndex(list, guess),
      ];
    if (low > high)
      fault("", `${list ? "has listed values" : "is an integer"}, but none lies between ${lower} and ${upper}.`);
    const at = from + k;
    // Adding 0 turns -0 into 0.
    box.lower[at] = low + 0;
    box.upper[at] = high + 0;
    box.initial[at] = Math.min(high, Math.max(low, start)) + 0;
    box.integer[at] = Number(integer);
    box.logScale[at] = Number(variable.scale === "log" && !list);
    box.unordered[at] = Number(choices !== undefined);
  }
}

export function dimensionOf(variables: readonly VariableSpec[]): number {
  return variables.reduce((total, variable) => total + sizeOf(shapeOf(variable)), 0);
}

export function layOutVariables(variables: readonly VariableSpec[], most: number = PROBLEM_LIMITS.dimension): Box {
  const dimension = dimensionOf(variables);
  if (dimension > most) refuse("", `The variables hold ${dimension} numbers; the limit is ${most}.`);
  const box = {
    lower: new Float64Array(dimension),
    upper: new Float64Array(dimension),
    integer: new Uint8Array(dimension),
    initial: new Float64Array(dimension),
    logScale: new Uint8Array(dimension),
    listed: new Array<readonly number[] | null>(dimension),
    unordered: new Uint8Array(dimension),
  };
  const names = new Set<string>();
  let from = 0;
  for (const [index, variable] of variables.entries()) {
    if (names.has(variable.name)) refuse(`/${index}/name`, `"${variable.name}" is declared twice.`);
    names.add(variable.name);
    checkKind(variable, index);
    const list = variable.values ? [...new Set(variable.values)].sort((a, b) => a - b) : null;
    const end = from + sizeOf(shapeOf(variable));
    layOutVariable(variable, index, box, list, from);
    box.listed.fill(list, from, end);
    from = end;
  }
  return box;
}

/** The name of each place in a point, such as "k", "x[3]" or "x[1][2]". */
export function entryNames(variables: readonly VariableSpec[]): string[] {
  return variables.flatMap((variable) => {
    const shape = shapeOf(variable);
    return Array.from({ length: sizeOf(shape) }, (_, offset) => variable.name + indicesAt(shape, offset));
  });
}

/** Refuses a missing bound. The caller's own function must never be asked for a point that it did not expect. */
export function requireBounds(variables: readonly VariableSpec[], box: Box): void {
  let place = 0;
  for (const [index, variable] of variables.entries()) {
    for (const label of entryNames([variable])) {
      const side = box.lower[place] === -Infinity ? "lower" : box.upper[place] === Infinity ? "upper" : null;
      if (side) refuse(`/${index}/${side}`, `"${label}" has no ${side} bound. An external problem needs both.`);
      place++;
    }
  }
}

/** A point as the caller sees it: a listed value in place of its index. A choice stays an index. */
export function toCallerPoint({ listed }: Pick<Box, "listed">, x: ArrayLike<number>): number[] {
  return listed.map((list, place) => (list ? list[Math.round(x[place])] : x[place]));
}

/** A point as the engine sees it: the index of the nearest listed value in place of a value. */
export function toEnginePoint({ listed }: Pick<Box, "listed">, x: ArrayLike<number>): number[] {
  return listed.map((list, place) => (list ? nearestIndex(list, x[place]) : x[place]));
}

/** The caller's point by name, with matrices nested and choices as texts. */
export function nameValues(variables: readonly VariableSpec[], x: readonly number[]): NamedValues {
  let at = 0;
  // fromEntries defines own properties, so `__proto__` is an ordinary name.
  return Object.fromEntries(
    variables.map((variable) => {
      const next = (): number | string => (variable.choices ? variable.choices[x[at++]] : x[at++]);
      return [variable.name, nest(shapeOf(variable), next)];
    }),
  );
}
