import { choleskyWork, dot, factorCholesky, solveCholesky } from "../../../math/cholesky.ts";
import type { Context } from "../../solver.ts";

/** The equalities near a point: c + J·(x - point) = 0, with one row of J for each. */
export interface Linearisation {
  point: Float64Array;
  values: Float64Array;
  jacobian: Float64Array;
}

const PASSES = 6;

/**
 * Moves x onto the linearised equalities by the shortest step, with coordinate i weighed by 1/freedom[i]. A variable
 * that meets a bound stays there, and the others make up the rest. Uses up `freedom`.
 */
export function project(
  context: Context,
  { point, values, jacobian }: Linearisation,
  x: Float64Array,
  freedom: Float64Array,
): void {
  const { dimension, lower, upper } = context.space;
  const count = values.length;
  const normal = new Float64Array(count * count);
  const multipliers = new Float64Array(count);
  const row = new Float64Array(dimension);
  for (let pass = 0, clipped = true; clipped && pass < PASSES; pass++) {
    for (let i = 0; i < dimension; i++) row[i] = x[i] - point[i];
    for (let j = 0; j < count; j++) multipliers[j] = -values[j] - dot(jacobian, row, dimension, j * dimension);
    for (let j = 0; j < count; j++) {
      for (let i = 0; i < dimension; i++) row[i] = jacobian[j * dimension + i] * freedom[i];
      for (let k = 0; k <= j; k++) normal[j * count + k] = dot(jacobian, row, dimension, k * dimension);
      // Keeps redundant equalities, and those with nothing left to move, solvable.
      normal[j * count + j] = normal[j * count + j] * (1 + 1e-13) || 1;
    }
    factorCholesky(normal, count);
    solveCholesky(normal, count, multipliers);
    clipped = false;
    for (let i = 0; i < dimension; i++) {
      let change = 0;
      for (let j = 0; j < count; j++) change += jacobian[j * dimension + i] * multipliers[j];
      if (freedom[i] === 0 || !Number.isFinite(change)) continue;
      const moved = x[i] + freedom[i] * change;
      x[i] = Math.max(lower[i], Math.min(upper[i], moved));
      if (x[i] === moved) continue;
      freedom[i] = 0;
      clipped = true;
    }
    context.spend(projectionWork(count, dimension));
  }
}

export function projectionWork(equalities: number, dimension: number): number {
  return 150 + choleskyWork(equalities) + dimension * (6 + equalities * (3 + equalities / 4));
}
