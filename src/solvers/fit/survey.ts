// What the search learns once from a fit's formula and data. It is scratch: it follows from the problem alone.
import { carriersIn, measureCarrier } from "../../evaluate/fit/carrier.ts";
import { Projection } from "../../evaluate/fit/projection.ts";
import { everyRow, prominenceOf, sampleOf } from "../../evaluate/fit/sample.ts";
import type { Problem } from "../../evaluate/problem.ts";
import { type Fit, isFollowable } from "../../model/fit/fit.ts";
import { featuresOf, type RowTerm, termsUnder, treeSizeOf, wavesOf } from "../../model/fit/formula.ts";
import { once } from "../../model/once.ts";
import { isOperatorName, OPERATORS } from "../../model/operators/table.ts";
import { type Spectrum, scanFrequencies } from "./frequencies.ts";

/** Beyond one for each wave: a trend may hold peaks of its own, and one removal may leave a remnant. */
const SPARE_ROUNDS = 2;
const MOST_ROUNDS = 10;
const KINKS = new Set(["abs", "min", "max", "mod"]);
const WORK_PER_ROW = 150;

export interface Survey {
  readonly formula: RowTerm;
  readonly treeSize: number;
  readonly sample: Projection;
  /** Null where the sample is the whole table. */
  readonly table: (() => Projection) | null;
  /** For each column, the sample's rows in rising order, and each row's rank there. */
  readonly orders: readonly { rows: Int32Array; ranks: Int32Array }[];
  readonly prominence: Float64Array;
  /** The curved parameters of each piece of the formula, which can be drawn anew while the rest stay. */
  readonly features: readonly number[][];
  /** The parameters at which the formula jumps or kinks. */
  readonly thresholds: readonly number[];
  /** By carrier. */
  readonly spectra: ReadonlyMap<RowTerm, Spectrum>;
  readonly work: number;
}

function orderOf(column: Float64Array): Survey["orders"][number] {
  const rows = Int32Array.from(column.keys()).sort((a, b) => column[a] - column[b]);
  const ranks = new Int32Array(rows.length);
  for (const [rank, row] of rows.entries()) ranks[row] = rank;
  return { rows, ranks };
}

function spectraOf({ formula, rows }: Fit): Map<RowTerm, Spectrum> {
  const waves = wavesOf(formula);
  const rounds = Math.min(MOST_ROUNDS, new Set(waves.map(({ args }) => args[0])).size + SPARE_ROUNDS);
  const spectra = new Map<RowTerm, Spectrum>();
  for (const term of new Set(waves.flatMap(carriersIn))) {
    const carrier = measureCarrier(term, rows);
    if (carrier) spectra.set(term, scanFrequencies(carrier, rows.observed, rounds));
  }
  return spectra;
}

function isRough({ op }: RowTerm): boolean {
  return KINKS.has(op) || (isOperatorName(op) && OPERATORS[op].derivative === "flat");
}

function takeSurvey(problem: Problem, fit: Fit): Survey | null {
  const { formula, rows } = fit;
  if (!isFollowable(fit)) return null;
  const sample = new Projection(fit, problem, sampleOf(rows));
  const spectra = spectraOf(fit);
  const isDrawn = (i: number): boolean => !sample.linear.includes(i) && problem.lower[i] < problem.upper[i];
  return {
    formula,
    treeSize: treeSizeOf(formula),
    sample,
    table: sample.rows === rows ? null : once(() => new Projection(fit, problem, everyRow(rows))),
    orders: sample.rows.columns.map(orderOf),
    prominence: prominenceOf(sample.rows),
    features: featuresOf(formula)
      .map((places) => places.filter(isDrawn))
      .filter(({ length }) => length > 0),
    thresholds: [
      ...new Set(
        termsUnder([formula])
          .filter(isRough)
          .flatMap(({ parameters }) => parameters),
      ),
    ],
    spectra,
    work: [...spectra.values()].reduce((work, spectrum) => work + spectrum.work, WORK_PER_ROW * rows.count),
  };
}

const surveys = new WeakMap<Problem, Survey | null>();

/** Null for a problem that is not a fit, or whose formula is too large to follow. */
export function surveyOf(problem: Problem): Survey | null {
  if (problem.fit && !surveys.has(problem)) surveys.set(problem, takeSurvey(problem, problem.fit));
  return surveys.get(problem) ?? null;
}
