// A penalty above its constraint's multiplier makes the penalised minimum the constrained one. One far above it makes
// steps along a curved constraint short. So each penalty follows its multiplier.
import { dot } from "../../math/cholesky.ts";
import { type Model, rowNorm } from "./model.ts";

function isSaturated({ multipliers, penalties }: Model, j: number): boolean {
  return Math.abs(multipliers[j]) > 0.95 * penalties[j];
}

/** Whether the last step gave up some constraint because its penalty was too low. */
export function hasGivenUp(model: Model): boolean {
  return model.penalties.some((_, j) => isSaturated(model, j));
}

export function steerPenalties(model: Model, constraints: Float64Array, scales: Float64Array): void {
  const { n, m, penalties, multipliers, gradient } = model;
  const slope = Math.sqrt(dot(gradient, gradient, n));

  for (let j = 0; j < m; j++) {
    // The multiplier that the constraint would have if it alone held back the objective.
    const alone = slope / (Math.max(rowNorm(model, j), Math.abs(constraints[j])) || scales[j]);
    const wanted = isSaturated(model, j)
      ? 10 * penalties[j]
      : Math.max(2 * Math.abs(multipliers[j]), 0.3 * penalties[j]);
    penalties[j] = Math.min(1e150, Math.max(wanted, 2 * alone)) || 1 / scales[j];
  }
}
