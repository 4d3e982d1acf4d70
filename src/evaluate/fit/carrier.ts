// What a wave in a fit's formula runs along, such as t in sin(w*t + p) or log(x) in cos(k*log(x)), and how it is sampled.

import type { RowTerm } from "../../model/fit/formula.ts";
import type { Inputs } from "../../model/fit/rows.ts";
import { RowProgram } from "./row-program.ts";
import { medianOf } from "./sample.ts";

/** Values lie on a lattice if each is within this share of a step from it. */
const LATTICE_SLACK = 1e-4;
/** A lattice is looked for down to this part of the smallest gap. */
const FINEST_DIVISION = 12;

export interface Carrier {
  readonly values: Float64Array;
  /** The rows of the least and the greatest value. */
  readonly ends: readonly [number, number];
  readonly span: number;
  /** The median distance between neighbours that differ. */
  readonly gap: number;
  /** The step of a lattice on which all values lie, or 0. Frequencies that differ by 2π/step are then aliases. */
  readonly step: number;
}

/** The largest parts of a term that depend on columns alone. */
export function carriersIn(term: RowTerm): RowTerm[] {
  if (term.columns.length === 0) return [];
  return term.parameters.length === 0 ? [term] : [...new Set(term.args.flatMap(carriersIn))];
}

function latticeStep(sorted: Float64Array, gaps: Float64Array): number {
  const smallest = gaps.reduce((a, b) => Math.min(a, b));
  const span = sorted[sorted.length - 1] - sorted[0];
  for (let parts = 1; parts <= FINEST_DIVISION; parts++) {
    // The whole span gives the step to more digits than one gap does.
    const step = span / gaps.reduce((count, gap) => count + Math.round((gap * parts) / smallest), 0);
    const isOnLattice = (value: number): boolean => {
      const steps = (value - sorted[0]) / step;
      return Math.abs(steps - Math.round(steps)) <= LATTICE_SLACK;
    };
    if (sorted.every(isOnLattice)) return step;
  }
  return 0;
}

/** Null where the term is not finite in every row, or is the same in all. */
export function measureCarrier(term: RowTerm, inputs: Inputs): Carrier | null {
  const [values] = new RowProgram([term], inputs).run(new Float64Array(0));
  const sorted = values.toSorted();
  const span = sorted[sorted.length - 1] - sorted[0];
  if (!(span > 0 && span < Infinity)) return null;
  const gaps = sorted
    .subarray(1)
    .map((value, k) => value - sorted[k])
    .filter((gap) => gap > 0);
  const ends = [values.indexOf(sorted[0]), values.indexOf(sorted[sorted.length - 1])] as const;
  return { values, ends, span, gap: medianOf(gaps), step: latticeStep(sorted, gaps) };
}
