// The syntax tree. `at` is an offset into the text.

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

export interface Comparison {
  comparator: Comparator;
  left: Term;
  right: Term;
}

export interface Conditional {
  kind: "if";
  at: number;
  condition: Comparison;
  yes: Term;
  no: Term;
}

export interface Loop {
  kind: "loop";
  at: number;
  name: "sum" | "prod";
  index: string;
  from: Term;
  to: Term;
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
  | Conditional
  | Loop;

export interface Text {
  definitions: { at: number; name: string; value: Term }[];
  /** An objective alone, or the two sides of a constraint. */
  sides: Term[];
  comparator?: Comparator;
}
