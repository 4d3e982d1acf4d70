// The step that a quadratic model recommends, within the distance that it is trusted for.
import { dot } from "../../math/cholesky.ts";
import { decomposeSymmetric, eigenWork } from "../../math/eigen.ts";
import type { Quadratic } from "./quadratic.ts";

/** How far each coordinate may move. Each range holds 0. */
export interface Room {
  least: Float64Array;
  most: Float64Array;
}

/** Halvings of the range of the shift λ: enough to find it to the last digit. */
const BISECTIONS = 60;

/** The work of `trustStep` where it meets few bounds. */
export function trustStepWork(dimension: number): number {
  return 2 * eigenWork(dimension) + 4 * BISECTIONS * dimension;
}

/**
 * Minimises the model over ‖z‖ <= radius: exactly, if no bound is met. Coordinates that leave their room are held at its
 * edge, and the others are solved for again.
 */
export function trustStep({ gradient, hessian }: Quadratic, radius: number, room?: Room): Float64Array {
  const n = gradient.length;
  const held = new Float64Array(n);
  let free = [...held.keys()];
  for (;;) {
    const size = free.length;
    const slopes = Float64Array.from(free, (i) => gradient[i] + dot(hessian, held, n, i * n));
    const curvature = new Float64Array(size * size);
    for (let a = 0; a < size; a++)
      for (let b = 0; b <= a; b++) curvature[a * size + b] = hessian[free[a] * n + free[b]];
    const moves = minimiseInBall(slopes, curvature, Math.sqrt(Math.max(0, radius * radius - dot(held, held, n))));
    const step = held.slice();
    for (const [a, i] of free.entries()) step[i] = moves[a];
    const outside = room ? free.filter((i) => step[i] < room.least[i] || step[i] > room.most[i]) : [];
    if (!room || outside.length === 0) return step;
    for (const i of outside) held[i] = step[i] < room.least[i] ? room.least[i] : room.most[i];
    free = free.filter((i) => !outside.includes(i));
    if (free.length === 0) return held;
  }
}

/** z = -(H + λI)⁻¹·g, with the least λ >= 0 that makes H + λI positive and ‖z‖ <= radius (Moré and Sorensen, 1983). */
function minimiseInBall(gradient: Float64Array, hessian: Float64Array, radius: number): Float64Array {
  const n = gradient.length;
  const step = new Float64Array(n);
  if (radius === 0) return step;
  const { values, vectors } = decomposeSymmetric(hessian, n);
  const slopes = values.map((_, k) => dot(vectors, gradient, n, k * n));
  const moves = new Float64Array(n);
  /** Sets the moves along the eigenvectors for this λ, and returns ‖z‖². */
  const shiftBy = (shift: number): number => {
    for (let k = 0; k < n; k++) moves[k] = slopes[k] === 0 ? 0 : -slopes[k] / Math.max(values[k] + shift, 0);
    return dot(moves, moves, n);
  };

  const lowest = values[n - 1];
  let tooSmall = Math.max(0, -lowest);
  if (shiftBy(tooSmall) > radius * radius) {
    let enough = tooSmall * (1 + 2 * Number.EPSILON) + Math.sqrt(dot(slopes, slopes, n)) / radius;
    for (let k = 0; k < BISECTIONS; k++) {
      const middle = (tooSmall + enough) / 2;
      if (shiftBy(middle) > radius * radius) tooSmall = middle;
      else enough = middle;
    }
    shiftBy(enough);
  }
  // Along a direction that curves downwards, the step goes all the way to the edge, even with no slope to lead it there.
  if (lowest < 0) {
    const rest = Math.sqrt(Math.max(0, radius * radius - dot(moves, moves, n - 1)));
    moves[n - 1] = slopes[n - 1] > 0 ? -rest : rest;
  }
  for (let k = 0; k < n; k++) for (let i = 0; i < n; i++) step[i] += moves[k] * vectors[k * n + i];
  return step;
}
