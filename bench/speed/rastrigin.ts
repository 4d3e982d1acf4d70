import { Random } from "../../src/math/random.ts";
import type { ExpressionSpec } from "../../src/model/spec.ts";

export const RASTRIGIN_BOUND = 5.12;

/** Its optimum is not stated, so that a run spends its whole budget. */
export function shiftedRastrigin(dimension: number): ExpressionSpec & { data: { o: number[] } } {
  const random = new Random("shift");
  return {
    kind: "expression",
    expression: "sum((x[i] - o[i])^2 - 10*cos(2*pi*(x[i] - o[i])) + 10 for i in 0..len(x)-1)",
    variables: [{ name: "x", size: dimension, lower: -RASTRIGIN_BOUND, upper: RASTRIGIN_BOUND }],
    data: { o: Array.from({ length: dimension }, () => 8 * random.uniform() - 4) },
  };
}
