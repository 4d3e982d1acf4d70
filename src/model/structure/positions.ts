// Where each node of a model stands. max(a, b) can become a column t with the rows t ≥ a and t ≥ b only where nothing
// gains from a larger t: that is its convex position. The same holds for abs, and the opposite for min.
import type { Model } from "../model.ts";
import { OPERATORS } from "../operators/table.ts";
import { Kind, type ScalarView } from "../scalar/view.ts";

/** Bits that say which way the objective and the constraints would like a node to move. */
export const Pull = { none: 0, down: 1, up: 2, both: 3 } as const;

export interface Positions {
  /** By node. */
  readonly pulls: Uint8Array;
  /** The weight of each node, other than a sum, in the minimised objective; and the constant that is left. */
  readonly weights: Float64Array;
  readonly offset: number;
}

const { abs, min, max, mul, square } = OPERATORS;
const KNOWN_OPS = new Set([...Object.values(Kind), ...[abs, min, max, mul, square].map(({ opcode }) => opcode)]);

function pullThrough(pull: number, weight: number): number {
  if (weight === 0) return Pull.both;
  return weight > 0 || pull === Pull.both ? pull : Pull.both - pull;
}

export function isProduct(op: number): boolean {
  return op === mul.opcode || op === square.opcode;
}

function objectiveWeights(view: ScalarView, sign: number): Pick<Positions, "weights" | "offset"> {
  const weights = new Float64Array(view.size);
  let offset = 0;
  weights[view.objective] = sign;
  for (let node = view.objective; node >= view.dimension; node--) {
    if (view.ops[node] !== Kind.sum && view.ops[node] !== Kind.constant) continue;
    const weight = weights[node];
    weights[node] = 0;
    offset += weight * view.values[node];
    for (let k = view.starts[node]; k < view.starts[node + 1]; k++) weights[view.args[k]] += weight * view.weights[k];
  }
  return { weights, offset };
}

/** Null unless every node is linear, is in its convex position, or is a product that only the objective adds up. */
export function positionsOf(view: ScalarView, model: Model, equalities: Uint8Array): Positions | null {
  const { ops, starts, args } = view;
  const areFinite = view.values.every(Number.isFinite) && view.weights.every(Number.isFinite);
  if (!areFinite || !ops.every((op) => KNOWN_OPS.has(op))) return null;
  const { weights, offset } = objectiveWeights(view, model.sign);
  const pulls = new Uint8Array(view.size);
  for (const [row, node] of view.rows.entries()) pulls[node] |= equalities[row] ? Pull.both : Pull.down;
  for (let node = view.size - 1; node >= view.dimension; node--) {
    const op = ops[node];
    if (isProduct(op) && pulls[node]) return null;
    if (weights[node] !== 0) pulls[node] |= pullThrough(Pull.down, weights[node]);
    const pull = pulls[node];
    if (pull === Pull.none) continue;
    if ((op === abs.opcode || op === max.opcode) && pull !== Pull.down) return null;
    if (op === min.opcode && pull !== Pull.up) return null;
    if (op === Kind.lookup && !model.box.integer[args[starts[node]]]) return null;
    const isMonotone = op === Kind.sum || op === max.opcode || op === min.opcode;
    for (let k = starts[node]; k < starts[node + 1]; k++) {
      pulls[args[k]] |= isMonotone ? pullThrough(pull, view.weights[k]) : Pull.both;
    }
  }
  return { pulls, weights, offset };
}
