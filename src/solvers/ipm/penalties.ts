// A penalty above its constraint's multiplier makes the penalised minimum the constrained one. One far above it makes
// steps along a curved constraint short. So each penalty follows its multiplier.
import { dot } from "../../math/cholesky.ts";
import { type Model, rowNorm } from "./model.ts";

/** Returns whether the last step gave up some constraint because its penalty was too low. */
export function steerPenalties(model: Model, scales: Float64Array): boolean {
  const { n, m, penalties, multipliers, gradient } = model;
  const slope = Math.sqrt(dot(gradient, gradient, n));
  let gaveUp = false;
  for (let j = 0; j < m; j++) {
    const multiplier = Math.abs(multipliers[j]);
    const saturated = multiplier > 0.95 * penalties[j];
    // The multiplier that the constraint would have if it alone held back the objective.
    const alone = slope / Math.max(rowNorm(model, j), 1e-6 * scales[j]);
    const wanted = saturated ? 10 * penalties[j] : Math.max(2 * multiplier, 0.5 * penalties[j]);
    penalties[j] = Math.min(1e150, Math.max(wanted, 2 * alone)) || 1 / scales[j];
    gaveUp ||= saturated;
  }
  return gaveUp;
}
