// The Hessian H of the Lagrangian, as far as it has been learnt from steps s and changes of gradient y (BFGS).
import { dot } from "../../../math/cholesky.ts";

/** A step is taken to have found at least this share of the predicted curvature, where it found some and where none. */
const LEAST_FOUND = { convex: 0.01, concave: 0.2 };
/** The steps that a limited-memory H remembers. More cost more than they save. */
const LIMITED_PAIRS = 10;
/** One step speaks for one direction only, so it leaves at least this share of the curvature in the others. */
const LEAST_KEPT = 0.3;

interface Pair {
  s: Float64Array;
  y: Float64Array;
  sy: number;
}

export interface Curvature {
  n: number;
  /** All of H; null where H is `diagonal` updated by the latest `pairs`, which costs O(n) rather than O(n³) a step. */
  matrix: Float64Array | null;
  diagonal: Float64Array;
  pairs: Pair[];
  /** Forgotten pairs, kept for their memory. */
  spare: Pair[];
  /** H is a guess of the right shape, to be sized by the first step. */
  unsized: boolean;
}

export function createCurvature(n: number, limited: boolean): Curvature {
  return {
    n,
    matrix: limited ? null : new Float64Array(n * n),
    diagonal: new Float64Array(n),
    pairs: [],
    spare: [],
    unsized: true,
  };
}

/** Forgets all but `diagonal`. */
export function resetCurvature(curvature: Curvature, unsized: boolean): void {
  const { n, matrix, diagonal } = curvature;
  curvature.spare.push(...curvature.pairs.splice(0));
  curvature.unsized = unsized;
  if (!matrix) return;
  matrix.fill(0);
  for (let i = 0; i < n; i++) matrix[i * n + i] = diagonal[i];
}

/** `product` = H·s, for a dense H. Returns sᵀ·H·s. */
export function multiply(matrix: Float64Array, n: number, s: Float64Array, product: Float64Array): number {
  for (let i = 0; i < n; i++) product[i] = dot(matrix, s, n, i * n);
  return dot(product, s, n);
}

/**
 * Scales all of a dense H down where a step found less curvature than H predicted (Al-Baali's self-scaling). BFGS mends a
 * curvature that is too low in a step or two, but needs many for one that is too high.
 */
export function softenCurvature(
  { n, matrix, unsized }: Curvature,
  s: Float64Array,
  y: Float64Array,
  scratch: Float64Array,
): void {
  if (!matrix || unsized) return;
  const found = dot(s, y, n) / multiply(matrix, n, s, scratch);
  if (!(found > 0 && found < 1)) return;
  const kept = Math.max(LEAST_KEPT, found);
  for (let at = 0; at < n * n; at++) matrix[at] *= kept;
}

/** Learns from one step, using up `y` and `scratch`. Returns the work. */
export function learnCurvature(curvature: Curvature, s: Float64Array, y: Float64Array, scratch: Float64Array): number {
  const { n, matrix } = curvature;
  if (!matrix) return rememberPair(curvature, s, y);
  let sy = dot(s, y, n);
  let sHs = multiply(matrix, n, s, scratch);
  if (!(sHs > 0 && Number.isFinite(sy))) return n * n;
  if (curvature.unsized && sy > 0) {
    const size = sy / sHs;
    for (let i = 0; i < n; i++) {
      matrix[i * n + i] *= size;
      scratch[i] *= size;
    }
    sHs = sy;
  }
  curvature.unsized = false;
  // Powell's damping keeps H positive definite where the function is flat or concave along s.
  const least = (sy > 0 ? LEAST_FOUND.convex : LEAST_FOUND.concave) * sHs;
  if (sy < least) {
    const share = (sHs - least) / (sHs - sy);
    for (let i = 0; i < n; i++) y[i] = share * y[i] + (1 - share) * scratch[i];
    sy = least;
  }
  // H += y·yᵀ/sy - Hs·Hsᵀ/sHs
  const added = 1 / Math.sqrt(sy);
  const removed = 1 / Math.sqrt(sHs);
  for (let i = 0; i < n; i++) {
    y[i] *= added;
    scratch[i] *= removed;
  }
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < n; j++) matrix[i * n + j] += y[i] * y[j] - scratch[i] * scratch[j];
    curvature.diagonal[i] = Math.abs(matrix[i * n + i]);
  }
  return 2 * n * n + 10 * n;
}

function rememberPair(curvature: Curvature, s: Float64Array, y: Float64Array): number {
  const { n, diagonal, pairs } = curvature;
  const sy = dot(s, y, n);
  let yDy = 0;
  for (let i = 0; i < n; i++) yDy += (y[i] * y[i]) / diagonal[i];
  const size = yDy / sy;
  if (!(size > 0 && size < Number.POSITIVE_INFINITY)) return 3 * n;
  const pair = (pairs.length === LIMITED_PAIRS ? pairs.shift() : curvature.spare.pop()) ?? {
    s: s.slice(),
    y: y.slice(),
    sy,
  };
  for (let i = 0; i < n; i++) {
    pair.s[i] = s[i];
    pair.y[i] = y[i];
    diagonal[i] *= size;
  }
  pair.sy = sy;
  pairs.push(pair);
  return 6 * n;
}
