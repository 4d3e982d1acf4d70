// The constraints of a problem that the caller evaluates: formulas first, then those that are measured with each value.
import type { ConstraintGroup } from "../model/lowering/constraints.ts";
import type { ExpressionSpec, VariableSpec } from "../model/spec.ts";
import type { ConstraintShape } from "./evaluator.ts";

/** Nothing is known of its terms, so its typical size stands in for them in the test of feasibility. */
export const MEASURED_ROW: ConstraintShape = { equality: false, sign: 1, linear: false, smallestFactor: 0 };

/** The formulas as a problem of their own. In them a choice stands for its index, as it does in `x`. */
export function formulasOf(variables: readonly VariableSpec[], constraints: string[]): ExpressionSpec {
  const numbers = variables.map(({ choices, ...variable }) => (choices ? { ...variable, integer: true } : variable));
  return { kind: "expression", expression: "0", variables: numbers, constraints };
}

/** Each is named for its place in a told result. */
export function measuredGroups(firstRow: number, count: number): ConstraintGroup[] {
  return Array.from({ length: count }, (_, j) => {
    const label = `constraints[${j}]`;
    return { text: `${label} <= 0`, label, from: firstRow + j, count: 1, at: () => null };
  });
}

/** What is wrong with the measured constraints that were told with a value, if anything. A failed trial needs none. */
export function measuredFault(wanted: number, value: number | null, measured: readonly number[] = []): string | null {
  if (measured.length === wanted || (value === null && measured.length === 0)) return null;
  return `The problem's measuredConstraints is ${wanted}, but the value came with ${measured.length} constraints.`;
}
