// The swarm's memory: each particle's sorted archive, and its shapes for each coordinate.
import { beats, type Candidate } from "../../candidate.ts";

export interface Particles {
  dimension: number;
  archiveSize: number;
  /** Particle p's archive is the rows from p·archiveSize, best first, of which `filled[p]` are in use. */
  points: Float64Array;
  values: Float64Array;
  infeasibilities: Float64Array;
  filled: Uint8Array;
  /** -ln(v_i) when the coordinate last had a variance, or 0; and d_i. One row for each particle. */
  shapes: Float32Array;
  chasers: Float32Array;
}

/** Bounds a checkpoint. */
const MEMORY_BYTES = 2.4e6;

/** The most particles that fit in memory. */
export function particleLimit(dimension: number, archiveSize: number): number {
  return Math.floor(MEMORY_BYTES / (8 * (dimension + 2) * (archiveSize + 1)));
}

export function createParticles(count: number, dimension: number, archiveSize: number, firstShape: number): Particles {
  return {
    dimension,
    archiveSize,
    points: new Float64Array(count * archiveSize * dimension),
    values: new Float64Array(count * archiveSize).fill(Number.POSITIVE_INFINITY),
    infeasibilities: new Float64Array(count * archiveSize).fill(Number.POSITIVE_INFINITY),
    filled: new Uint8Array(count),
    shapes: new Float32Array(count * dimension),
    chasers: new Float32Array(count * dimension).fill(firstShape),
  };
}

/** Offers particle p the point that starts at `points[from]`. A tie goes to the newcomer, so that plateaus are crossed. */
export function remember(
  particles: Particles,
  p: number,
  points: Float64Array,
  from: number,
  value: number,
  infeasibility: number,
): void {
  const { dimension, archiveSize, values, infeasibilities, filled } = particles;
  if (value === Number.POSITIVE_INFINITY) return;
  const first = p * archiveSize;
  let at = first + filled[p];
  while (at > first && !beats(values[at - 1], infeasibilities[at - 1], value, infeasibility)) at--;
  if (at === first + archiveSize) return;
  if (filled[p] < archiveSize) filled[p]++;
  const last = first + filled[p] - 1;
  for (let k = last; k > at; k--) {
    values[k] = values[k - 1];
    infeasibilities[k] = infeasibilities[k - 1];
  }
  values[at] = value;
  infeasibilities[at] = infeasibility;
  const rows = particles.points;
  if (last > at) rows.copyWithin((at + 1) * dimension, at * dimension, last * dimension);
  for (let i = 0; i < dimension; i++) rows[at * dimension + i] = points[from + i];
}

export function rememberCandidate(particles: Particles, p: number, { x, value, infeasibility }: Candidate): void {
  remember(particles, p, x, 0, value, infeasibility);
}

/** Sorts particles by their best points, and returns the work. Few change places in a generation, which suits insertion. */
export function rankParticles({ values, infeasibilities, archiveSize }: Particles, order: number[]): number {
  let moves = 0;
  for (let k = 1; k < order.length; k++) {
    const p = order[k];
    const value = values[p * archiveSize];
    const infeasibility = infeasibilities[p * archiveSize];
    let at = k;
    for (; at > 0; at--) {
      const ahead = order[at - 1] * archiveSize;
      if (!beats(value, infeasibility, values[ahead], infeasibilities[ahead])) break;
      order[at] = order[at - 1];
    }
    order[at] = p;
    moves += k - at;
  }
  return 3 * moves;
}

/** Equations 4 and 5 over the distinct values of coordinate i in particle p's archive: writes the mean and variance. */
export function measure(particles: Particles, p: number, i: number, moments: Float64Array): void {
  const { dimension, points } = particles;
  const first = p * particles.archiveSize * dimension + i;
  const end = first + particles.filled[p] * dimension;
  let count = 1;
  let sum = 0;
  let squares = 0;
  for (let at = first + dimension; at < end; at += dimension) {
    let earlier = first;
    while (points[earlier] !== points[at]) earlier += dimension;
    if (earlier < at) continue;
    const offset = points[at] - points[first];
    count++;
    sum += offset;
    squares += offset * offset;
  }
  moments[0] = points[first] + sum / count;
  moments[1] = (squares - (sum * sum) / count) / count;
}
