// What the search learns once from a fit's formula and data. It is scratch: it follows from the problem alone.
import { carriersIn, measureCarrier } from "../../evaluate/fit/carrier.ts";
import { Projection } from "../../evaluate/fit/projection.ts";
import { everyRow, prominenceOf, type Sample, sampleOf } from "../../evaluate/fit/sample.ts";
import type { Problem } from "../../evaluate/problem.ts";
import { type Fit, isFollowable } from "../../model/fit/fit.ts";
import { anglesOf, featuresOf, prefactorsOf, type RowTerm, termsUnder, treeSizeOf } from "../../model/fit/formula.ts";
import { once } from "../../model/once.ts";
import { type ColumnOrder, orderOf, runningTotals } from "./chance.ts";
import { DampedStep } from "./damped-step.ts";
import { type Spectrum, scanFrequencies } from "./frequencies.ts";
import type { Terrain } from "./projected-descent.ts";

/** Beyond one for each wave: a trend may hold peaks of its own, and one removal may leave a remnant. */
const SPARE_ROUNDS = 2;
const MOST_ROUNDS = 10;
/** In spreads of the observations. */
const FAR_OFFSET = 10;
const WORK_PER_ROW = 150;

export interface Survey {
  readonly formula: RowTerm;
  readonly treeSize: number;
  readonly sample: Terrain;
  /** Null where the sample is the whole table. */
  readonly table: (() => Terrain) | null;
  /** Of the sample. */
  readonly orders: readonly ColumnOrder[];
  /** Running totals of how far the rows stand out. */
  readonly prominence: Float64Array;
  /** The part of the observations that is left to the formula's constant term. */
  readonly baseline: number;
  /** The parameters that are not solved for. */
  readonly drawn: readonly number[];
  /** Those of each piece of the formula, and those in none. Each group can be drawn anew while the rest stay. */
  readonly features: readonly number[][];
  /** The parameters at which the formula jumps or kinks. */
  readonly thresholds: readonly number[];
  readonly waveCount: number;
  /** By carrier. */
  readonly spectra: ReadonlyMap<RowTerm, Spectrum>;
  readonly work: number;
}

function spectraOf({ formula, rows }: Fit, waveCount: number): Map<RowTerm, Spectrum> {
  const rounds = Math.min(MOST_ROUNDS, waveCount + SPARE_ROUNDS);
  const spectra = new Map<RowTerm, Spectrum>();
  for (const term of new Set(anglesOf(formula).flatMap(carriersIn))) {
    const carrier = measureCarrier(term, rows);
    if (carrier) spectra.set(term, scanFrequencies(carrier, rows.observed, rounds));
  }
  return spectra;
}

/** Where the observations lie far from 0, as Unix times do, the terms beside a constant are only as large as their spread. */
function baselineOf({ op, args }: RowTerm, linear: readonly number[], observed: Float64Array): number {
  const hasConstant = op === "sum" && args.some((arg) => arg.op === "parameter" && linear.includes(arg.value));
  const [least, most] = [Math.min(...observed), Math.max(...observed)];
  return hasConstant && Math.abs(least) > FAR_OFFSET * (most - least) ? 2 * least - most : 0;
}

function terrainOf(problem: Problem, fit: Fit, sample: Sample): Terrain {
  const projection = new Projection(fit, problem, sample);
  return { projection, steps: new DampedStep(projection.curved.length), prefactors: prefactorsOf(fit.formula) };
}

function takeSurvey(problem: Problem, fit: Fit): Survey | null {
  const { formula, rows } = fit;
  if (!isFollowable(fit)) return null;
  const sample = terrainOf(problem, fit, sampleOf(rows));
  const { linear, curved, rows: sampled } = sample.projection;
  const waveCount = anglesOf(formula).length;
  const spectra = spectraOf(fit, waveCount);
  const roughTerms = termsUnder([formula]).filter(({ operator }) => operator?.kinked);
  const drawn = [...problem.lower.keys()].filter((i) => !linear.includes(i) && problem.lower[i] < problem.upper[i]);
  const features = featuresOf(formula, drawn);
  return {
    formula,
    treeSize: treeSizeOf(formula),
    sample,
    table: sampled === rows ? null : once(() => terrainOf(problem, fit, everyRow(rows))),
    orders: sampled.columns.map(orderOf),
    prominence: runningTotals(prominenceOf(sampled)),
    baseline: baselineOf(formula, linear, sampled.observed),
    drawn,
    features: [...features, drawn.filter((i) => !features.flat().includes(i))].filter(({ length }) => length > 0),
    thresholds: curved.filter((i) => roughTerms.some(({ parameters }) => parameters.includes(i))),
    waveCount,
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
