// Problems as callers state them, once their shape is known to be right.

/** One number for all of a variable's entries, or one for each. Null stands for none. */
export type PerEntry = number | null | (number | null)[];

export interface VariableSpec {
  name: string;
  lower?: PerEntry;
  upper?: PerEntry;
  initial?: PerEntry;
  integer?: boolean;
  binary?: boolean;
  scale?: "linear" | "log";
  size?: number;
}

export type Sense = "minimize" | "maximize";
export type DataValue = number | number[] | number[][];

export interface Cec2013Spec {
  kind: "cec2013";
  function: number;
  dimension: number;
  centered?: boolean;
}

export interface ExpressionSpec {
  kind: "expression";
  expression: string;
  variables: VariableSpec[];
  constraints?: string[];
  /** Own properties only: `__proto__` and `constructor` are ordinary names. */
  data?: Record<string, DataValue>;
  sense?: Sense;
  optimum?: number;
}

export interface ExternalSpec {
  kind: "external";
  variables: VariableSpec[];
  sense?: Sense;
  optimum?: number;
}

export type ProblemSpec = Cec2013Spec | ExpressionSpec | ExternalSpec;
