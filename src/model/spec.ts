// Problems as callers state them, once their shape is known to be right.

/** An item, or lists of them up to three deep. */
export type Nested<T> = T | T[] | T[][] | T[][][];

/** One number for all of a variable's entries, or one for each. Null stands for none. */
export type PerEntry = Nested<number | null>;

export interface VariableSpec {
  name: string;
  lower?: PerEntry;
  upper?: PerEntry;
  initial?: PerEntry | string;
  integer?: boolean;
  binary?: boolean;
  scale?: "linear" | "log";
  size?: number | number[];
  values?: number[];
  choices?: string[];
}

export type Sense = "minimize" | "maximize";
export type DataValue = Nested<number>;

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
  definitions?: string[];
  /** Own properties only: `__proto__` and `constructor` are ordinary names. */
  data?: Record<string, DataValue>;
  sense?: Sense;
  optimum?: number;
}

export interface ExternalSpec {
  kind: "external";
  variables: VariableSpec[];
  constraints?: string[];
  measuredConstraints?: number;
  noisy?: boolean;
  sense?: Sense;
  optimum?: number;
}

export const LOSS_NAMES = ["squares", "soft-l1", "huber", "cauchy"] as const;
export type LossName = (typeof LOSS_NAMES)[number];

/** Columns, with null for a missing value, and constants. Own properties only. */
export type FitData = Record<string, number | (number | null)[]>;

export interface FitSpec {
  kind: "fit";
  model: string;
  data: FitData;
  variables?: VariableSpec[];
  constraints?: string[];
  sigma?: string;
  absoluteSigma?: boolean;
  loss?: LossName;
  lossScale?: number;
  predict?: Record<string, number[]>;
}

export type ProblemSpec = Cec2013Spec | ExpressionSpec | ExternalSpec | FitSpec;
