// A penalty above its constraint's multiplier makes the penalised minimum the constrained one. One far above it makes
// steps along a curved constraint short. So each penalty follows its multiplier.
import type { Model } from "./model.ts";

/** A multiplier above this share of its penalty shows that the penalty is too low, and it grows by this factor. */
const SATURATED_SHARE = 0.95;
const GROWTH = 10;
/** Otherwise a penalty is this multiple of its multiplier, but keeps this share of itself, or it could swing to and fro. */
const MARGIN = 2;
const LEAST_KEPT = 0.3;
/** Keeps a penalty times a violation finite. */
const LARGEST_PENALTY = 1e150;

function isSaturated({ multipliers, penalties }: Model, j: number): boolean {
  return Math.abs(multipliers[j]) > SATURATED_SHARE * penalties[j];
}

/** Whether the last step gave up some constraint because its penalty was too low. */
export function hasGivenUp(model: Model): boolean {
  return model.penalties.some((_, j) => isSaturated(model, j));
}

export function steerPenalties(model: Model, constraints: Float64Array, scales: Float64Array): void {
  const { n, m, penalties, multipliers, gradient, sizes, rowStart, columns, entries } = model;
  if (m === 0) return;
  let overBox = 0;
  let overSize = 0;
  for (let i = 0; i < n; i++) {
    overBox += Math.abs(gradient[i]);
    overSize += Math.abs(gradient[i]) * sizes[i];
  }
  for (let j = 0; j < m; j++) {
    let rowOverBox = Math.abs(constraints[j]);
    let rowOverSize = rowOverBox;
    for (let at = rowStart[j]; at < rowStart[j + 1]; at++) {
      rowOverBox += Math.abs(entries[at]);
      rowOverSize += Math.abs(entries[at]) * sizes[columns[at]];
    }
    // The multiplier that the constraint would have if it alone held back the objective, as each variable moves
    // across the box or by its own size.
    const alone = Math.max(overBox / (rowOverBox || scales[j]), overSize / (rowOverSize || scales[j]));
    const wanted = isSaturated(model, j)
      ? GROWTH * penalties[j]
      : Math.max(MARGIN * Math.abs(multipliers[j]), LEAST_KEPT * penalties[j]);
    penalties[j] = Math.min(LARGEST_PENALTY, Math.max(wanted, MARGIN * alone)) || 1 / scales[j];
  }
}
