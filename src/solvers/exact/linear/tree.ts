// The parts into which a model with integers has been split, as plain data. HiGHS's own tree cannot outlast a step, so
// a model that takes longer is split here until HiGHS can finish each part in one.
import type { MatrixForm } from "../../../model/structure/index.ts";

export interface Subproblem {
  /** Pairs of a side and its new bound. Side 2j is the upper bound of column j, and 2j + 1 its lower bound. */
  limits: Float64Array;
  /** No point in it is below this. */
  bound: number;
  /** The value of its linear relaxation, or else of its parent's. */
  relaxed: number;
  /** How far the last limit moved its column from the parent's relaxation; 0 once that has been learned from. */
  moved: number;
}

export interface Tree {
  open: Subproblem[];
  /** The least bound of the parts that are closed. */
  closed: number;
  /** By side: the mean rise of the relaxation for each unit that a limit moved its column, and of how many. */
  pseudocosts: Float32Array;
  samples: Uint16Array;
}

/** Past this many open parts the newest is taken next, which keeps a checkpoint small. */
const MOST_OPEN = 1000;
/** A column this near a whole number counts as whole, unless there is nothing else to split on. */
export const WHOLE = 1e-6;
/** Later samples still move a pseudocost by this share. */
const MOST_SAMPLES = 20;
/** Keeps a side with no rise from hiding the other side's. */
const LEAST_RISE = 1e-6;

export function wholeModel(): Subproblem {
  return { limits: new Float64Array(), bound: -Infinity, relaxed: -Infinity, moved: 0 };
}

export function createTree({ integer }: MatrixForm): Tree {
  const sides = 2 * (integer.lastIndexOf(1) + 1);
  return { open: [], closed: Infinity, pseudocosts: new Float32Array(sides), samples: new Uint16Array(sides) };
}

export function depthOf({ limits }: Subproblem): number {
  return limits.length / 2;
}

export function restrict(form: MatrixForm, { limits }: Subproblem): MatrixForm {
  const ends = [form.upper.slice(), form.lower.slice()];
  for (let k = 0; k < limits.length; k += 2) ends[limits[k] & 1][limits[k] >> 1] = limits[k + 1];
  return { ...form, upper: ends[0], lower: ends[1] };
}

export function lowestBound({ open, closed }: Tree): number {
  return open.reduce((least, { bound }) => Math.min(least, bound), closed);
}

/** Takes the part with the lowest bound; or the newest, which finds a first feasible point sooner. */
export function takeNext({ open }: Tree, hasPoint: boolean): Subproblem | null {
  let next = open.length - 1;
  for (let k = next - 1; k >= 0 && hasPoint && open.length < MOST_OPEN; k--) {
    if ((open[k].bound - open[next].bound || open[k].relaxed - open[next].relaxed) < 0) next = k;
  }
  return open.splice(next, 1)[0] ?? null;
}

/** Enters the value of a part's relaxation. */
export function learn({ pseudocosts, samples }: Tree, part: Subproblem, relaxed: number): void {
  const rise = Math.max(0, relaxed - part.relaxed) / part.moved;
  if (part.moved > WHOLE && Number.isFinite(rise)) {
    const side = part.limits[part.limits.length - 2];
    samples[side] = Math.min(MOST_SAMPLES, samples[side] + 1);
    pseudocosts[side] += (rise - pseudocosts[side]) / samples[side];
  }
  part.moved = 0;
  part.relaxed = Math.max(part.relaxed, relaxed);
  part.bound = Math.max(part.bound, relaxed);
}

export function fractionOf(value: number): number {
  return Math.abs(value - Math.round(value));
}

/** The integer column whose two sides are expected to rise most; -1 if all are fixed. */
function chooseColumn({ pseudocosts, samples }: Tree, { integer, lower, upper }: MatrixForm, x: Float64Array): number {
  const known = pseudocosts.filter((_, side) => samples[side] > 0);
  const typical = known.reduce((sum, cost) => sum + cost / known.length, 0) || 1;
  const rise = (side: number, distance: number): number =>
    distance * Math.max(LEAST_RISE, samples[side] > 0 ? pseudocosts[side] / typical : 1);
  let [chosen, bestScore] = [-1, -Infinity];
  for (let j = 0; j < integer.length; j++) {
    if (!integer[j] || lower[j] === upper[j]) continue;
    const above = x[j] - Math.floor(x[j]);
    // Among columns that count as whole, the least whole is the likeliest to be leaking through a big M.
    const score = fractionOf(x[j]) > WHOLE ? rise(2 * j, above) * rise(2 * j + 1, 1 - above) : fractionOf(x[j]) - 1;
    if (score > bestScore) [chosen, bestScore] = [j, score];
  }
  return chosen;
}

/**
 * Splits a part near x. Keeps one half and returns the other: that which x is nearer to, or the upper
 * one, which decides more, while a first feasible point is sought.
 */
export function split(
  tree: Tree,
  part: Subproblem,
  form: MatrixForm,
  x: Float64Array,
  hasPoint: boolean,
): Subproblem | null {
  const j = chooseColumn(tree, form, x);
  if (j < 0) return null;
  const below = Math.max(form.lower[j], Math.min(form.upper[j] - 1, Math.floor(x[j])));
  const [down, up] = [below, below + 1].map((limit, side) => ({
    ...part,
    limits: Float64Array.of(...part.limits, 2 * j + side, limit),
    moved: Math.abs(limit - x[j]),
  }));
  const [nearer, further] = hasPoint && down.moved < up.moved ? [down, up] : [up, down];
  tree.open.push(further);
  return nearer;
}
