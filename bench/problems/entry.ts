import type { ExpressionSpec, VariableSpec } from "../../src/model/spec.ts";

/** A problem with a known optimum. A FILE given to the benchmark is a JSON list of these. */
export interface Entry {
  name: string;
  problem: ExpressionSpec;
  optimum: number;
  /** A feasible value at most this much worse than the optimum solves the problem. */
  tolerance: number;
}

type Extras = Pick<ExpressionSpec, "constraints" | "data" | "sense"> & { tolerance?: number };

export function entry(
  name: string,
  optimum: number,
  expression: string,
  variables: VariableSpec[],
  extras: Extras = {},
): Entry {
  const { tolerance = 1e-6 * (Math.abs(optimum) || 1), ...rest } = extras;
  return { name, optimum, tolerance, problem: { kind: "expression", expression, variables, ...rest } };
}

/** Scalars by name, from their bounds. */
export function reals(bounds: Record<string, [number, number]>): VariableSpec[] {
  return Object.entries(bounds).map(([name, [lower, upper]]) => ({ name, lower, upper }));
}

export function integers(bounds: Record<string, [number, number]>): VariableSpec[] {
  return reals(bounds).map((variable) => ({ ...variable, integer: true }));
}

export function vector(size: number, lower: number | number[], upper: number | number[], name = "x"): VariableSpec[] {
  return [{ name, size, lower, upper }];
}

export function integerVector(size: number, lower: number, upper: number, name = "n"): VariableSpec[] {
  return [{ name, size, lower, upper, integer: true }];
}

/** Scalars x1, x2, ..., as published formulas number them. */
export function numbered(...bounds: [number, number][]): VariableSpec[] {
  return reals(Object.fromEntries(bounds.map((pair, i) => [`x${i + 1}`, pair])));
}

export function times<T>(count: number, item: T): T[] {
  return new Array<T>(count).fill(item);
}

export function range(count: number): number[] {
  return Array.from({ length: count }, (_, i) => i);
}
