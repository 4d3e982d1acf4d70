// A formula of integers as the annealer sees it, in the problem's own variables. It is scratch, derived from the model.
import { MovingPoint } from "../../../evaluate/sparse/moving-point.ts";
import { Kind, type ScalarView } from "../../../model/scalar/view.ts";
import type { Context } from "../../solver.ts";
import type { Space } from "../../space.ts";

/** Fewer integers than this are soon settled by the other parts. */
const LEAST_INTEGERS = 8;

export interface Row {
  readonly node: number;
  readonly equality: boolean;
  /** The variables that it reads and that can move, with the factor of each that it reads linearly, or else 0. */
  readonly variables: Int32Array;
  readonly factors: Float64Array;
}

export interface Lattice {
  readonly point: MovingPoint;
  readonly integers: readonly number[];
  readonly rows: readonly Row[];
  /** For each node, the rows whose c it is, if any. */
  readonly rowsAt: readonly (readonly number[] | null)[];
  /** The minimised objective is Σ prices[node]·value[node], with the outputs held at 0. */
  readonly prices: Float64Array;
}

function rowOf(view: ScalarView, node: number, equality: boolean, moves: (variable: number) => boolean): Row {
  const { ops, starts, args, weights, dimension } = view;
  const factors = new Map<number, number>();
  const curved = new Set<number>();
  const addTerm = (term: number, weight: number): unknown =>
    term < dimension ? factors.set(term, weight) : curved.add(term);
  if (ops[node] !== Kind.sum) addTerm(node, 1);
  else for (let k = starts[node]; k < starts[node + 1]; k++) addTerm(args[k], weights[k]);
  for (const term of curved) {
    if (term < dimension) factors.set(term, 0);
    for (let k = starts[term]; k < starts[term + 1]; k++) curved.add(args[k]);
  }
  const variables = Int32Array.from(factors.keys()).filter(moves);
  return { node, equality, variables, factors: Float64Array.from(variables, (i) => factors.get(i) ?? 0) };
}

function buildLattice({ space, translation }: Context): Lattice | null {
  const { model, lower, upper, integer, sign } = translation.problem;
  const free = [...lower.keys()].filter((i) => lower[i] < upper[i]);
  const integers = free.filter((i) => integer[i]);
  const hasFewOthers = free.length - integers.length <= space.constraints.length;
  const view = integers.length >= LEAST_INTEGERS && hasFewOthers ? model?.scalar() : null;
  const point = view && MovingPoint.of(view);
  if (!view || !point) return null;
  const prices = new Float64Array(view.size);
  prices[view.objective] = sign;
  for (const { row, multiplier } of space.outputs) prices[view.rows[row]] += multiplier;
  const rows = space.constraints.flatMap(({ equality }, j) =>
    space.outputs.some(({ row }) => row === j) ? [] : [rowOf(view, view.rows[j], equality, (i) => lower[i] < upper[i])],
  );
  // A continuous variable can follow the integers only if an equality ties it to them alone.
  const followers = rows.flatMap(({ equality, variables, factors }) => {
    const continuous = [...variables.keys()].filter((k) => !integer[variables[k]]);
    return equality && continuous.length === 1 && factors[continuous[0]] !== 0 ? [variables[continuous[0]]] : [];
  });
  if (integers.length + space.outputs.length + new Set(followers).size < free.length) return null;
  const rowsAt = new Array<number[] | null>(view.size).fill(null);
  for (const [j, { node }] of rows.entries()) rowsAt[node] = [...(rowsAt[node] ?? []), j];
  return { point, integers, rows, rowsAt, prices };
}

const lattices = new WeakMap<Space, Lattice | null>();

/** Null unless the problem is a formula whose integers decide everything. */
export function latticeOf(context: Context): Lattice | null {
  const known = lattices.get(context.space);
  if (known !== undefined) return known;
  const lattice = context.space.exactDerivatives ? buildLattice(context) : null;
  lattices.set(context.space, lattice);
  return lattice;
}
