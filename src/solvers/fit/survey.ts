// What the search learns once from a fit's formula and data. It is scratch: it follows from the problem alone.
import { type Carrier, carriersIn, measureCarrier } from "../../evaluate/fit/carrier.ts";
import { everyRow, prominenceOf, sampleOf } from "../../evaluate/fit/sample.ts";
import type { Problem } from "../../evaluate/problem.ts";
import { anglesOf, exchangesOf, featuresOf } from "../../model/fit/anatomy.ts";
import { type Fit, isFollowable } from "../../model/fit/fit.ts";
import { type RowTerm, termsUnder, treeSizeOf } from "../../model/fit/formula.ts";
import { once } from "../../model/once.ts";
import { fastWaveCounter } from "./aliases.ts";
import { type ColumnOrder, orderOf, runningTotals } from "./chance.ts";
import { type Spectrum, scanFrequencies } from "./frequencies.ts";
import { type Terrain, terrainOf } from "./projected-descent.ts";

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
  /** Those in none. */
  readonly loose: readonly number[];
  /** Two unlike pieces may have taken each other's roles, which no new draw of one alone can mend. */
  readonly exchanges: readonly ((x: Float64Array) => Float64Array)[];
  /** The parameters at which the formula jumps or kinks. */
  readonly thresholds: readonly number[];
  readonly waveCount: number;
  /** By carrier. */
  readonly spectra: ReadonlyMap<RowTerm, Spectrum>;
  readonly countFastWaves: (x: Float64Array) => number;
  readonly work: number;
}

/** Those that are finite and vary. */
function carriersOf({ formula, rows }: Fit): Map<RowTerm, Carrier> {
  const carriers = new Map<RowTerm, Carrier>();
  for (const term of new Set(anglesOf(formula).flatMap(carriersIn))) {
    const carrier = measureCarrier(term, rows);
    if (carrier) carriers.set(term, carrier);
  }
  return carriers;
}

/** Where the observations lie far from 0, as Unix times do, the terms beside a constant are only as large as their spread. */
function baselineOf({ op, args }: RowTerm, linear: readonly number[], observed: Float64Array): number {
  const hasConstant = op === "sum" && args.some((arg) => arg.op === "parameter" && linear.includes(arg.value));
  const [least, most] = [Math.min(...observed), Math.max(...observed)];
  return hasConstant && Math.abs(least) > FAR_OFFSET * (most - least) ? 2 * least - most : 0;
}

/** A piece takes with it the waves that it would turn, as the centre of a packet does, since their phases are then lost. */
function groupsOf(formula: RowTerm, pieces: readonly number[][], drawn: readonly number[]): number[][] {
  const angles = anglesOf(formula).map(({ parameters }) => parameters);
  return pieces.map((piece) => {
    const isWave = angles.some((angle) => piece.every((i) => angle.includes(i)));
    const turned = isWave ? [] : angles.filter((angle) => piece.some((i) => angle.includes(i))).flat();
    return drawn.filter((i) => piece.includes(i) || turned.includes(i));
  });
}

function takeSurvey(problem: Problem, fit: Fit, sampleRows: number): Survey | null {
  const { formula, rows } = fit;
  if (!isFollowable(fit)) return null;
  const sample = terrainOf(fit, problem, sampleOf(rows, sampleRows));
  const { linear, curved, rows: sampled } = sample.projection;
  const waveCount = anglesOf(formula).length;
  const carriers = carriersOf(fit);
  const spectra = new Map(
    [...carriers].map(([term, carrier]) => [term, scanFrequencies(carrier, rows.observed, waveCount)]),
  );
  const roughTerms = termsUnder([formula]).filter(({ operator }) => operator?.kinked);
  const drawn = [...problem.lower.keys()].filter((i) => !linear.includes(i) && problem.lower[i] < problem.upper[i]);
  const pieces = featuresOf(formula, drawn);
  const groups = groupsOf(formula, pieces, drawn);
  const loose = drawn.filter((i) => !groups.flat().includes(i));
  return {
    formula,
    treeSize: treeSizeOf(formula),
    sample,
    table: sampled === rows ? null : once(() => terrainOf(fit, problem, everyRow(rows))),
    orders: sampled.columns.map(orderOf),
    prominence: runningTotals(prominenceOf(sampled)),
    baseline: baselineOf(formula, linear, sampled.observed),
    drawn,
    features: loose.length > 0 ? [...groups, loose] : groups,
    loose,
    exchanges: exchangesOf(pieces),
    thresholds: curved.filter((i) => roughTerms.some(({ parameters }) => parameters.includes(i))),
    waveCount,
    spectra,
    countFastWaves: fastWaveCounter(fit, problem, carriers),
    work: [...spectra.values()].reduce((work, spectrum) => work + spectrum.work, WORK_PER_ROW * rows.count),
  };
}

const surveys = new WeakMap<Problem, Map<number, Survey | null>>();

/** Null for a problem that is not a fit, or whose formula is too large to follow. */
export function surveyOf(problem: Problem, sampleRows: number): Survey | null {
  if (!problem.fit) return null;
  const bySize = surveys.get(problem) ?? new Map<number, Survey | null>();
  if (!bySize.has(sampleRows))
    surveys.set(problem, bySize.set(sampleRows, takeSurvey(problem, problem.fit, sampleRows)));
  return bySize.get(sampleRows) ?? null;
}
