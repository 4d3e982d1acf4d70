// The problem near one point, in steps d that are measured in the search's scales:
//   minimise g·d + ½ dᵀ(H + stiffness)d + Σ penalty_j · violation_j(c + J·d),  with least ≤ d ≤ most.
// Penalising the constraints, rather than imposing them, gives the model a solution even where they are redundant
// or contradict each other.
import type { Derivatives } from "../../../evaluate/evaluator.ts";
import type { Space } from "../../space.ts";
import { type Curvature, createCurvature } from "./curvature.ts";

/** Where bounds are far or missing, one step moves a variable by at most this many scales, or times its own size. */
const LONGEST_STEP = 100;

export interface Model {
  n: number;
  m: number;
  /** The space's index of each variable that may move. */
  moving: Int32Array;
  /** For each variable of the space. */
  scale: Float64Array;
  gradient: Float64Array;
  curvature: Curvature;
  stiffness: Float64Array;
  least: Float64Array;
  most: Float64Array;
  /** Each variable's magnitude, at most 1. */
  sizes: Float64Array;
  equality: Uint8Array;
  /** J without its zeros: row j is entries rowStart[j] to rowStart[j + 1] - 1. */
  rowStart: Int32Array;
  columns: Uint16Array;
  entries: Float64Array;
  penalties: Float64Array;
  /** The latest multipliers, which start the next solution: of the constraints, then the lower and upper bounds. */
  multipliers: Float64Array;
  boundMultipliers: Float64Array;
}

export function createModel(space: Space, moving: Int32Array, withConstraints: boolean, limited: boolean): Model {
  const n = moving.length;
  const m = withConstraints ? space.constraints.length : 0;
  return {
    n,
    m,
    moving,
    scale: space.box.width,
    gradient: new Float64Array(n),
    curvature: createCurvature(n, limited),
    stiffness: new Float64Array(n),
    least: new Float64Array(n),
    most: new Float64Array(n),
    sizes: new Float64Array(n),
    equality: Uint8Array.from({ length: m }, (_, j) => Number(space.constraints[j].equality)),
    rowStart: new Int32Array(m + 1),
    columns: new Uint16Array(m * n),
    entries: new Float64Array(m * n),
    penalties: new Float64Array(m),
    multipliers: new Float64Array(m),
    boundMultipliers: new Float64Array(2 * n),
  };
}

/** Takes g and J. A derivative that is not finite, as of sqrt at 0, is taken as 0. */
export function loadDerivatives(model: Model, { dimension }: Space, { gradient, jacobian }: Derivatives): void {
  const { n, m, moving, scale, rowStart, columns, entries } = model;
  for (let i = 0; i < n; i++) {
    const slope = gradient[moving[i]] * scale[moving[i]];
    model.gradient[i] = Number.isFinite(slope) ? slope : 0;
  }
  let at = 0;
  for (let j = 0; j < m; j++) {
    for (let i = 0; i < n; i++) {
      const slope = jacobian[j * dimension + moving[i]] * scale[moving[i]];
      if (slope === 0 || !Number.isFinite(slope)) continue;
      columns[at] = i;
      entries[at++] = slope;
    }
    rowStart[j + 1] = at;
  }
}

/** Lets a step go `reach` of the way from x to each bound. */
export function loadRoom(model: Model, { lower, upper, integer }: Space, x: Float64Array, reach: number): void {
  const { scale } = model;
  for (let i = 0; i < model.n; i++) {
    const v = model.moving[i];
    const size = Math.abs(x[v]) / scale[v];
    const longest = LONGEST_STEP * Math.max(1, size);
    model.least[i] = Math.max(-longest, (reach * (lower[v] + integer[v] / 2 - x[v])) / scale[v]);
    model.most[i] = Math.min(longest, (reach * (upper[v] - integer[v] / 2 - x[v])) / scale[v]);
    model.sizes[i] = Math.min(1, size);
  }
}

export function rowTimes({ rowStart, columns, entries }: Model, j: number, d: Float64Array): number {
  let sum = 0;
  for (let at = rowStart[j]; at < rowStart[j + 1]; at++) sum += entries[at] * d[columns[at]];
  return sum;
}

export function addRow({ rowStart, columns, entries }: Model, j: number, weight: number, into: Float64Array): void {
  for (let at = rowStart[j]; at < rowStart[j + 1]; at++) into[columns[at]] += weight * entries[at];
}

/** The length of row j, with coordinate i weighed by 1/metric[i]. */
export function rowNorm({ rowStart, columns, entries }: Model, j: number, metric: Float64Array): number {
  let sum = 0;
  for (let at = rowStart[j]; at < rowStart[j + 1]; at++) {
    sum += (entries[at] * entries[at]) / metric[columns[at]];
  }
  return Math.sqrt(sum);
}

export function violation(model: Model, j: number, c: number): number {
  return model.equality[j] ? Math.abs(c) : Math.max(0, c);
}

export function penalty(model: Model, constraints: Float64Array): number {
  let sum = 0;
  for (let j = 0; j < model.m; j++) sum += model.penalties[j] * violation(model, j, constraints[j]);
  return sum;
}

/** `into` = g + Jᵀλ */
export function lagrangianGradient(model: Model, into: Float64Array): void {
  into.set(model.gradient);
  for (let j = 0; j < model.m; j++) addRow(model, j, model.multipliers[j], into);
}
