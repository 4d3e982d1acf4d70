// A global search along one line through the box: a grid, then its most promising dips narrowed side by side.

import { type Batch, MAX_BATCH } from "../batch.ts";
import { beats, type Candidate, compareScores, isBetter, type Score } from "../candidate.ts";
import type { Context, Space } from "../solver.ts";

/** The point origin + t·direction. */
interface Sample extends Score {
  t: number;
}

/** Three samples in the order of t, the middle one the best. At an end of the line, two of them are the same. */
type Dip = [Sample, Sample, Sample];

export interface LineScan {
  origin: Candidate;
  direction: Float64Array;
  /** The values of t to evaluate next; none once the scan has ended. */
  asked: number[];
  dips: Dip[];
  round: number;
  best: Candidate;
}

/** How many dips are narrowed in each round. */
const DIPS = [8, 6, 4, 3, 2, 1, 1];
const GOLDEN = 0.382;

/** The range of t that stays in the box. */
function reach({ lower, upper }: Space, x: Float64Array, direction: Float64Array): [number, number] {
  let from = Number.NEGATIVE_INFINITY;
  let to = Number.POSITIVE_INFINITY;
  for (let i = 0; i < x.length; i++) {
    if (direction[i] === 0) continue;
    const ends = [(lower[i] - x[i]) / direction[i], (upper[i] - x[i]) / direction[i]];
    from = Math.max(from, Math.min(ends[0], ends[1]));
    to = Math.min(to, Math.max(ends[0], ends[1]));
  }
  return [from, to];
}

/** `direction` has length 1 in widths of the box, and the grid has `density` points to a width. */
export function startLineScan(
  { space, random }: Context,
  origin: Candidate,
  direction: Float64Array,
  density: number,
): LineScan {
  const [from, to] = reach(space, origin.x, direction);
  const count = Math.min(MAX_BATCH, Math.max(0, Math.ceil((to - from) * density)));
  const offset = random.uniform();
  const asked = Array.from({ length: count }, (_, k) => from + ((to - from) * (k + offset)) / count);
  return { origin, direction, asked, dips: [], round: 0, best: origin };
}

export function askLineScan({ origin, direction, asked }: LineScan, batch: Batch, phase: string): void {
  const points = batch.askValues(phase, asked.length);
  const { x } = origin;
  for (let k = 0; k < asked.length; k++) {
    for (let i = 0; i < x.length; i++) points[k * x.length + i] = x[i] + asked[k] * direction[i];
  }
}

export function tellLineScan(scan: LineScan, batch: Batch): void {
  const { values, infeasibilities } = batch;
  const samples = scan.asked.map((t, k) => ({ t, value: values[k], infeasibility: infeasibilities[k] }));
  for (let k = 0; k < samples.length; k++) {
    if (beats(values[k], infeasibilities[k], scan.best.value, scan.best.infeasibility)) scan.best = batch.candidate(k);
  }
  const dips = scan.round === 0 ? findDips(samples, scan.origin) : scan.dips.map((dip, k) => narrow(dip, samples[k]));
  scan.dips = dips.sort((a, b) => compareScores(a[1], b[1])).slice(0, DIPS[scan.round++] ?? 0);
  scan.asked = scan.dips.map(nextTry);
}

function findDips(grid: Sample[], { value, infeasibility }: Score): Dip[] {
  const after = grid.findIndex(({ t }) => t > 0);
  grid.splice(after < 0 ? grid.length : after, 0, { t: 0, value, infeasibility });
  const dips: Dip[] = [];
  for (let k = 0; k < grid.length; k++) {
    const left = grid[Math.max(0, k - 1)];
    const right = grid[Math.min(grid.length - 1, k + 1)];
    if ((k === 0 || isBetter(grid[k], left)) && !isBetter(right, grid[k])) dips.push([left, grid[k], right]);
  }
  return dips;
}

/** The vertex of the parabola through a dip, or failing that a golden section of its longer side. */
function nextTry([left, middle, right]: Dip): number {
  const a = left.t - middle.t;
  const b = right.t - middle.t;
  const riseA = left.value - middle.value;
  const riseB = right.value - middle.value;
  const vertex = (a * a * riseB - b * b * riseA) / (2 * (a * riseB - b * riseA));
  const usable = left.infeasibility === right.infeasibility && vertex > a && vertex < b && vertex !== 0;
  return middle.t + (usable ? vertex : GOLDEN * (b > -a ? b : a));
}

function narrow([left, middle, right]: Dip, tried: Sample): Dip {
  if (isBetter(tried, middle)) return tried.t < middle.t ? [left, tried, middle] : [middle, tried, right];
  return tried.t < middle.t ? [tried, middle, right] : [left, middle, tried];
}
