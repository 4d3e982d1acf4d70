// A point may break a row by the run's tolerance. Continuous columns gain next to nothing from that, and the rows are
// kept exact for them. But it decides whether n = 3 meets 0.3333334·n ≤ 1, and whether rows that barely clash do so.
import { FEASIBLE_VIOLATION } from "../../../evaluate/violation.ts";
import type { MatrixForm } from "../../../model/structure/index.ts";
import { rangeOf, type Scaled, sideOf } from "./scaling.ts";

/** Leaves room for rounding inside the run's tolerance. */
const WIDENING = 0.99 * FEASIBLE_VIOLATION;

/** Whether a row has integer columns alone, and some number that is not whole. */
export function isRounded({ form, rowFactors }: Scaled, row: number): boolean {
  const { starts, columns, values } = form.rows;
  const isWhole = (value: number): boolean => Number.isInteger(value / rowFactors[row]);
  if (!columns.subarray(starts[row], starts[row + 1]).every((j) => form.integer[j])) return false;
  return !(isWhole(sideOf(form, row)) && values.subarray(starts[row], starts[row + 1]).every(isWhole));
}

/** The form with some rows moved outwards, by what the run's test of feasibility is sure to allow. */
export function withTolerance(scaled: Scaled, isMoved: (row: number) => boolean): MatrixForm {
  const { form, rowFactors } = scaled;
  const { lower, upper, starts, values } = form.rows;
  const margins = rowFactors.map((factor, row) => {
    if (!isMoved(row)) return 0;
    // The tolerance is less where the terms are small. They add up to twice the constant, and to an integer's entry.
    const entries = values.subarray(starts[row], starts[row + 1]);
    const term = entries.length > 0 && isRounded(scaled, row) ? rangeOf(entries)[0] : 0;
    return WIDENING * Math.min(factor, 2 * (sideOf(form, row) || term));
  });
  const sides = { lower: lower.map((side, i) => side - margins[i]), upper: upper.map((side, i) => side + margins[i]) };
  return { ...form, rows: { ...form.rows, ...sides } };
}
