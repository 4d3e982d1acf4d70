// An interval for every node, which holds the node's value at each feasible point of one region of the search.
import { Intervals, State } from "../../../model/operators/intervals.ts";
import type { Network } from "./network.ts";

/** A change by less than this share of the interval is kept, but is not worth passing on. */
const NOTABLE_SHARE = 0.02;

export type Bounds = Pick<Intervals, "lower" | "upper" | "state">;

export class Box extends Intervals {
  readonly network: Network;
  /** The region has been shown to hold no feasible point. */
  isEmpty = false;
  /** 1 for each node that is to be enclosed again from its arguments, and whose arguments are to be narrowed again. */
  readonly dueForward: Uint8Array;
  readonly dueBackward: Uint8Array;
  work = 0;

  constructor(network: Network) {
    super(network.view.size);
    this.network = network;
    this.dueForward = new Uint8Array(network.view.size);
    this.dueBackward = new Uint8Array(network.view.size);
  }

  /** Becomes the whole problem, with every node due. */
  reset(): void {
    const { view, variables, ranges, needed } = this.network;
    this.isEmpty = false;
    for (let node = 0; node < view.size; node++) {
      this.set(node, -Infinity, Infinity, needed[node] ? State.defined : State.partial);
      if (node < view.dimension) this.set(node, variables.lower[node], variables.upper[node], State.continuous);
    }
    for (const [j, { lower, upper }] of ranges.entries()) this.narrow(view.rows[j], lower, upper);
    this.dueForward.fill(1);
    this.dueBackward.fill(1);
  }

  load({ lower, upper, state }: Bounds): void {
    this.isEmpty = false;
    this.lower.set(lower);
    this.upper.set(upper);
    this.state.set(state);
    this.dueForward.fill(0);
    this.dueBackward.fill(0);
    this.work += 200 + lower.length;
  }

  copy(): Bounds {
    return { lower: this.lower.slice(), upper: this.upper.slice(), state: this.state.slice() };
  }

  /** Whether a node is a finite number at every feasible point. Nothing may be inferred about any other. */
  isNumber(node: number): boolean {
    return this.state[node] < State.partial;
  }

  width(node: number): number {
    return this.upper[node] - this.lower[node];
  }

  /** Intersects a node's interval with this one. An end that is NaN says nothing. */
  narrow(node: number, from: number, until: number): void {
    const { lower, upper } = this;
    const isWhole = this.network.whole[node] === 1;
    const low = from > lower[node] && from < Infinity ? (isWhole ? Math.ceil(from) : from) : lower[node];
    const high = until < upper[node] && until > -Infinity ? (isWhole ? Math.floor(until) : until) : upper[node];
    if (low === lower[node] && high === upper[node]) return;
    const isNotable = isNotableStep(lower[node], low, high) || isNotableStep(-upper[node], -high, -low);
    lower[node] = low;
    upper[node] = high;
    if (low > high) this.vacate(node);
    else if (isNotable || isWhole) this.touch(node);
  }

  /** Notes that a node has no value at any feasible point. */
  vacate(node: number): void {
    if (this.isNumber(node)) this.isEmpty = true;
    this.setEmpty(node);
    this.touch(node);
  }

  /** Makes a node's neighbours due. */
  touch(node: number): void {
    const { starts, indices } = this.network.users;
    this.dueBackward[node] = 1;
    for (let at = starts[node]; at < starts[node + 1]; at++) {
      this.dueForward[indices[at]] = 1;
      this.dueBackward[indices[at]] = 1;
    }
  }
}

/** For a lower end that rises from `old` to `low`. Leaving 0 counts, since it may leave a pole. */
function isNotableStep(old: number, low: number, high: number): boolean {
  if (low === old) return false;
  const size = Math.min(high - low, Math.max(1, Math.abs(low)) / NOTABLE_SHARE);
  return low - old > NOTABLE_SHARE * size || (old <= 0 && low >= 0);
}

/** A point well inside an interval: its middle, or one of a like order of magnitude to its end nearest to 0. */
export function middleOf(lower: number, upper: number): number {
  const near = Math.max(1, lower, -upper);
  const far = Math.max(-lower, upper);
  if (far <= 1e4 * near) return lower / 2 + upper / 2;
  if (lower < 0 && upper > 0 && Math.min(-lower, upper) > 1) return 0;
  const size = far === Infinity ? near * Math.max(10, Math.sqrt(near)) : Math.sqrt(near) * Math.sqrt(far);
  return upper === far ? size : -size;
}
