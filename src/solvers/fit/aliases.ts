// On rows that are nearly even, as when times are rounded, a wave's aliases fit nearly as well as the wave, and by chance
// one of them fits better. So a wave that is faster than the rows must earn its place by a gain that chance does not give.
import { type Carrier, carriersIn } from "../../evaluate/fit/carrier.ts";
import { valueAt } from "../../evaluate/fit/row-program.ts";
import { anglesOf } from "../../model/fit/anatomy.ts";
import type { Fit } from "../../model/fit/fit.ts";
import type { RowTerm } from "../../model/fit/formula.ts";
import type { Box } from "../../model/variables.ts";

/** That gain, in variances of the noise. */
export const FAST_WAVE_PRICE = 12;

/** Counts the waves that make over half a turn from row to row. One for which the caller has a guess is not counted. */
export function fastWaveCounter(
  { formula, rows }: Fit,
  { initial }: Box,
  carriers: ReadonlyMap<RowTerm, Carrier>,
): (x: Float64Array) => number {
  const tests = anglesOf(formula).flatMap((angle) => {
    const [term, ...others] = carriersIn(angle);
    const carrier = carriers.get(term);
    if (!carrier || others.length > 0 || angle.parameters.some((i) => !Number.isNaN(initial[i]))) return [];
    const { ends, span, gap } = carrier;
    return (x: Float64Array): boolean =>
      Math.abs(valueAt(angle, x, rows, ends[1]) - valueAt(angle, x, rows, ends[0])) > (Math.PI * span) / gap;
  });
  return (x) => tests.filter((isFast) => isFast(x)).length;
}
