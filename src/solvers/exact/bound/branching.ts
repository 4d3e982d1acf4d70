// Chooses where to split a region: at a fractional integer, by what its splits have gained before (pseudo-costs,
// begun by trial solutions), or else under the curved nodes that the relaxation gets most wrong.
import type { Random } from "../../../math/random.ts";
import { Kind } from "../../../model/scalar/view.ts";
import { type Bounds, type Box, middleOf } from "./box.ts";
import type { Formulation } from "./formulation.ts";
import type { Split } from "./frontier.ts";

const WHOLE_ENOUGH = 1e-6;
/** A pseudo-cost is trusted after this many splits each way. */
const RELIABLE_COUNT = 2;
/** Trials end after this many in a row that found no better split, and each after this many steps. */
const FRUITLESS_TRIALS = 4;
const TRIAL_STEPS = 40;
const DIVE_NOISE = 0.3;
/** A continuous split lies this share of the way from the solution to the middle. */
const PULL_TO_MIDDLE = 0.5;
/** An interval is not split once it is this narrow beside its own size, or lies wholly beyond the next. */
const NARROWEST = 1e-11;
const FARTHEST = 1e30;

/** Entries 2·node and 2·node + 1 are for the lower and the upper child; the last two are for all nodes together. */
export interface PseudoCosts {
  gains: Float64Array;
  counts: Float64Array;
}

export interface Choice {
  node: number;
  /** The lower child ends here, and the upper begins here or, for a whole number, at the next. */
  at: number;
  /** The solution's distance from each child, for a fractional integer. */
  distances: [number, number];
  /** Bounds on the children from trials. */
  bounds: [number, number];
  prefersUpper: boolean;
}

export function createPseudoCosts(dimension: number): PseudoCosts {
  return { gains: new Float64Array(2 * dimension + 2), counts: new Float64Array(2 * dimension + 2) };
}

export function learn({ gains, counts }: PseudoCosts, split: Omit<Split, "from" | "until">, value: number): void {
  const gain = Math.max(0, value - split.value) / split.distance;
  if (!(gain < Infinity)) return;
  for (const first of [2 * split.node, gains.length - 2]) {
    gains[first + Number(split.isUpper)] += gain;
    counts[first + Number(split.isUpper)]++;
  }
}

function expectedGain({ gains, counts }: PseudoCosts, node: number, child: number): number {
  const at = (counts[2 * node + child] > 0 ? 2 * node : gains.length - 2) + child;
  return counts[at] > 0 ? gains[at] / counts[at] : 1;
}

export function fractionalIntegers({ integers, relaxation: { values } }: Formulation): number[] {
  return integers.filter((i) => Math.abs(values[i] - Math.round(values[i])) > WHOLE_ENOUGH);
}

/** `value` is the relaxation's, and `enough` closes a region. Trials may spend `work`. */
export function chooseInteger(
  { box, relaxation }: Formulation,
  costs: PseudoCosts,
  fractional: readonly number[],
  { value, enough, work }: { value: number; enough: number; work: number },
): Choice {
  const lastWork = relaxation.work + work;
  const least = 1e-9 * Math.abs(value < Infinity && value > -Infinity ? value : 1) + 1e-100;
  const scoreOf = (down: number, up: number): number => Math.max(least, down) * Math.max(least, up);
  const candidates = fractional.map((node) => {
    const at = Math.floor(relaxation.values[node]);
    const fraction = relaxation.values[node] - at;
    const score = scoreOf(fraction * expectedGain(costs, node, 0), (1 - fraction) * expectedGain(costs, node, 1));
    const choice: Choice = {
      node,
      at,
      distances: [fraction, 1 - fraction],
      bounds: [value, value],
      prefersUpper: fraction > 0.3,
    };
    return { choice, score };
  });
  candidates.sort((a, b) => b.score - a.score);
  box.work += 200 * candidates.length;
  let best = { choice: candidates[0].choice, score: -1 };
  let fruitless = 0;
  for (const candidate of candidates) {
    const { node, at, distances, bounds } = candidate.choice;
    const isReliable = Math.min(costs.counts[2 * node], costs.counts[2 * node + 1]) >= RELIABLE_COUNT;
    if (!isReliable && candidates.length > 1 && value > -Infinity && relaxation.work < lastWork) {
      for (const child of [0, 1]) {
        relaxation.setBounds(node, child ? at + 1 : box.lower[node], child ? box.upper[node] : at);
        bounds[child] = Math.max(value, relaxation.solve(enough, TRIAL_STEPS));
        relaxation.restoreBasis();
        learn(costs, { node, isUpper: child === 1, value, distance: distances[child] }, bounds[child]);
      }
      relaxation.setBounds(node, box.lower[node], box.upper[node]);
      if (Math.max(...bounds) >= enough) return candidate.choice;
      candidate.score = scoreOf(bounds[0] - value, bounds[1] - value);
    }
    if (candidate.score > best.score) [best, fruitless] = [candidate, 0];
    else if (++fruitless >= FRUITLESS_TRIALS) break;
  }
  return best.choice;
}

/** Rounds an integer that is nearly at the next whole number up, since choosing a thing decides more than ruling one out. */
export function chooseToDive(
  { relaxation: { values } }: Formulation,
  fractional: readonly number[],
  random: Random,
): Choice {
  const scores = fractional.map((i) => values[i] - Math.floor(values[i]) + DIVE_NOISE * random.uniform());
  const node = fractional[scores.indexOf(Math.max(...scores))];
  return { node, at: Math.floor(values[node]), distances: [0, 0], bounds: [-Infinity, -Infinity], prefersUpper: true };
}

function canSplit(box: Box, node: number): boolean {
  if (box.network.whole[node]) return box.width(node) >= 1 && box.nearest(node) < Number.MAX_SAFE_INTEGER / 1e8;
  return box.nearest(node) < FARTHEST && box.width(node) > NARROWEST * Math.max(box.nearest(node), NARROWEST);
}

/** A node's width as a share of its width at the root, or of its own size where that is far smaller. */
function shareOfRoot(box: Box, root: Bounds, node: number): number {
  const whole = Math.min(root.upper[node] - root.lower[node], 1e3 * Math.max(1, box.farthest(node)));
  return box.width(node) < Infinity ? box.width(node) / whole || 0 : 1;
}

/** Hands each node's blame down to the nodes that can be split. A sum's terms take shares by their widths. */
function handDown({ box, isSplittable }: Formulation, blame: Float64Array): void {
  const { ops, starts, args, weights, size, dimension } = box.network.view;
  const spanOf = (k: number): number => Math.min(1e100, Math.abs(weights[k]) * box.width(args[k])) || 0;
  for (let node = size - 1; node >= dimension; node--) {
    if (!(blame[node] > 0) || (isSplittable[node] && canSplit(box, node))) continue;
    let total = 0;
    for (let k = starts[node]; k < starts[node + 1]; k++) total += spanOf(k);
    for (let k = starts[node]; k < starts[node + 1]; k++) {
      blame[args[k]] += ops[node] === Kind.sum ? (blame[node] * spanOf(k)) / total || 0 : blame[node];
    }
  }
  box.work += 4 * size + 10 * args.length;
}

/** Null if nothing is left to split. Without any blame it is the widest interval. A scout splits only blamed integers. */
export function chooseInterval(
  formulation: Formulation,
  root: Bounds,
  blame: Float64Array,
  isScout: boolean,
): Choice | null {
  const { box, relaxation, splittable } = formulation;
  handDown(formulation, blame);
  let node = -1;
  let bestScore = -1;
  for (const candidate of splittable) {
    if (!canSplit(box, candidate) || (isScout && !(box.network.whole[candidate] && blame[candidate] > 0))) continue;
    const score = (blame[candidate] + 1e-9) * shareOfRoot(box, root, candidate);
    if (score > bestScore) [node, bestScore] = [candidate, score];
  }
  if (node < 0) return null;
  const [from, until, value] = [box.lower[node], box.upper[node], relaxation.values[node]];
  const middle = middleOf(from, until);
  const isEven = middle === from / 2 + until / 2;
  const point = isEven ? value + PULL_TO_MIDDLE * (middle - value) : middle;
  const at = box.network.whole[node] ? Math.min(until - 1, Math.floor(point)) : point;
  return { node, at, distances: [0, 0], bounds: [-Infinity, -Infinity], prefersUpper: value > at };
}
