import { InputError } from "./input-error.ts";
import { PROBLEM_LIMITS } from "./limits.ts";
import type { VariableSpec } from "./spec.ts";

/** The variables laid flat, in declared order. An integer's bounds and guess are whole numbers. */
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
}

export type NamedValues = Record<string, number | number[]>;

const FIELD_NAMES = { lower: "lower bound", upper: "upper bound", initial: "initial guess" } as const;

function refuse(pointer: string, message: string): never {
  throw new InputError("invalid-request", `/problem/variables${pointer}`, message);
}

/** A field's number for each entry of the variable, or null. */
function entriesOf(variable: VariableSpec, index: number, field: keyof typeof FIELD_NAMES): (number | null)[] {
  const { name, size, integer, [field]: given = null } = variable;
  const pointer = `/${index}/${field}`;
  const what = FIELD_NAMES[field];
  if (Array.isArray(given) && given.length !== size) {
    refuse(
      pointer,
      size === undefined
        ? `"${name}" has a list as its ${what} but no size. Add "size": ${given.length}.`
        : `"${name}" has size ${size}, but its ${what} lists ${given.length} numbers.`,
    );
  }
  const entries = Array.isArray(given) ? given : new Array<number | null>(size ?? 1).fill(given);
  const limit = integer ? PROBLEM_LIMITS.integerBound : PROBLEM_LIMITS.bound;
  if (!entries.every((value) => value === null || Math.abs(value) <= limit)) {
    const mend = field === "initial" ? "Give a plausible value." : "Give a plausible range, or leave the bound out.";
    refuse(pointer, `The ${what} of "${name}" must lie within ±${limit.toExponential()}. ${mend}`);
  }
  return entries;
}

/** Checks a variable, and writes its entries into the box from place `from` on. */
function layOutVariable(variable: VariableSpec, index: number, box: Box, from: number): void {
  const { name, binary = false } = variable;
  if (binary && variable.integer === false) refuse(`/${index}/integer`, `"${name}" is binary, and so an integer.`);
  const integer = binary || variable.integer === true;
  const [lowers, uppers, guesses] = (["lower", "upper", "initial"] as const).map((field) =>
    entriesOf(variable, index, field),
  );
  for (const [k, label] of entryNames([variable]).entries()) {
    const lower = lowers[k] ?? (binary ? 0 : -Infinity);
    const upper = uppers[k] ?? (binary ? 1 : Infinity);
    const guess = guesses[k] ?? Number.NaN;
    if (binary && (lower < 0 || upper > 1)) {
      refuse(`/${index}/binary`, `"${label}" is binary, but its bounds reach past 0 or 1. Use "integer": true.`);
    }
    if (lower > upper) refuse(`/${index}/lower`, `"${label}" has its lower bound ${lower} above its upper ${upper}.`);
    if (variable.scale === "log" && !(lower > 0)) {
      refuse(`/${index}/lower`, `"${label}" has a log scale, so it needs a lower bound above 0.`);
    }
    if (guess < lower || guess > upper) {
      const passed = guess < lower ? `below its lower bound ${lower}` : `above its upper bound ${upper}`;
      refuse(`/${index}/initial`, `"${label}" has its initial guess ${guess} ${passed}.`);
    }
    const at = from + k;
    // Adding 0 turns -0 into 0.
    box.lower[at] = (integer ? Math.ceil(lower) : lower) + 0;
    box.upper[at] = (integer ? Math.floor(upper) : upper) + 0;
    if (box.lower[at] > box.upper[at]) {
      refuse(`/${index}`, `"${label}" is an integer, but none lies between ${lower} and ${upper}.`);
    }
    box.initial[at] = (integer ? Math.min(box.upper[at], Math.max(box.lower[at], Math.round(guess))) : guess) + 0;
    box.integer[at] = integer ? 1 : 0;
    box.logScale[at] = variable.scale === "log" ? 1 : 0;
  }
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
    initial: new Float64Array(dimension),
    logScale: new Uint8Array(dimension),
  };
  const names = new Set<string>();
  let from = 0;
  for (const [index, variable] of variables.entries()) {
    if (names.has(variable.name)) refuse(`/${index}/name`, `"${variable.name}" is declared twice.`);
    names.add(variable.name);
    layOutVariable(variable, index, box, from);
    from += variable.size ?? 1;
  }
  return box;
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

/** The name of each place in a point, such as "k" or "x[3]". */
export function entryNames(variables: readonly VariableSpec[]): string[] {
  return variables.flatMap(({ name, size }) =>
    size === undefined ? [name] : Array.from({ length: size }, (_, k) => `${name}[${k}]`),
  );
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
