import type { Reduction } from "../operators/reductions.ts";
import { OPERATORS, type Operator } from "../operators/table.ts";

/** The operators that a text may call, by name. */
export const FUNCTIONS: ReadonlyMap<string, Operator> = new Map([
  ...Object.entries(OPERATORS).filter(([, { call }]) => call !== "internal"),
  ["ln", OPERATORS.log],
]);

/** The functions that take a loop. */
export const LOOP_FUNCTIONS: ReadonlyMap<string, Reduction> = new Map([
  ["sum", "sum"],
  ["prod", "prod"],
  ["min", "minOver"],
  ["max", "maxOver"],
  ["logsumexp", "logsumexpOver"],
]);

/** Written like functions, but with a syntax of their own. */
export const FORMS: ReadonlyMap<string, string> = new Map([
  ["if", "if(a < b, yes, no)"],
  ["sum", "sum(x[i] for i in 0..len(x)-1)"],
  ["prod", "prod(x[i] for i in 0..len(x)-1)"],
  ["len", "len(x)"],
  ["interp", "interp(x, xs, ys)"],
]);

export const CONSTANTS: ReadonlyMap<string, number> = new Map([
  ["pi", Math.PI],
  ["π", Math.PI],
  ["e", Math.E],
]);
