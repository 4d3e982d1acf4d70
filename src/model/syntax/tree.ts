// The syntax tree. `at` is an offset into the text.
import type { Reduction } from "../operators/reductions.ts";

export type Comparator = "<" | "<=" | ">" | ">=" | "==" | "!=";
export type Operator = "+" | "-" | "*" | "/";

/**
 * How a reference goes through a list: at one "fixed" place, at "every" turn of a plain loop, or at entries "chosen"
 * by a condition, by a range that depends on an index, or by another list.
 */
export type Reading = "fixed" | "every" | "chosen";

export interface Reference {
  kind: "reference";
  at: number;
  name: string;
  indices: readonly Term[];
  /** Filled in when names are checked. */
  reading: Reading;
}

export interface Call {
  kind: "call";
  at: number;
  name: string;
  args: Term[];
}

/** Worth 1 or 0. It stands only in a condition, or as a link of a constraint. */
export interface Comparison {
  kind: "comparison";
  at: number;
  comparator: Comparator;
  left: Term;
  right: Term;
}

/** Also what `and` and `or` become: `a and b` is if(a, b, 0), so that b is checked only where a holds. */
export interface Conditional {
  kind: "if";
  at: number;
  condition: Term;
  yes: Term;
  no: Term;
}

export interface Interpolation {
  kind: "interp";
  at: number;
  x: Term;
  xs: Reference;
  ys: Reference;
}

/** for index in from..to if filter */
export interface Clause {
  at: number;
  index: string;
  from: Term;
  to: Term;
  filter: Term | null;
}

/** A loop with several clauses is read as loops inside one another. */
export interface Loop {
  kind: "loop";
  at: number;
  reduction: Reduction;
  clause: Clause;
  body: Term;
  /** The indices of enclosing loops that it mentions; filled in when names are checked. */
  outerIndices: Set<string>;
}

export type Term =
  | { kind: "number"; at: number; value: number }
  | { kind: "negate"; at: number; operand: Term }
  /** Operators of one precedence, applied from the left. Held flat, so that a long sum is not a deep tree. */
  | { kind: "chain"; at: number; operands: Term[]; operators: Operator[] }
  | { kind: "len"; at: number; list: Reference }
  | Reference
  | Call
  | Comparison
  | Conditional
  | Interpolation
  | Loop;

/** `name = value;` at the head of a text, and seen only by that text. */
export interface Local {
  at: number;
  name: string;
  value: Term;
}

export interface ObjectiveText {
  locals: Local[];
  value: Term;
}

export interface ConstraintText {
  label: string | null;
  locals: Local[];
  /** One link, or two for a two-sided constraint. Those two share their left side, the middle of the text. */
  links: Comparison[];
  clauses: Clause[];
}

/** One of a problem's `definitions`: a number, or some entries of a list. */
export interface DefinitionText {
  target: Reference;
  value: Term;
  clauses: Clause[];
  /** How deeply its terms are nested. */
  nesting: number;
}
