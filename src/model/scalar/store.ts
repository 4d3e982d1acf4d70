// Holds a scalar view's nodes while it is built, and shares equal ones.
import type { Polyline } from "../operators/polyline.ts";
import { Kind, type ScalarView } from "./view.ts";
import { UNIT, type Weight } from "./weighted-sum.ts";

/** With these, building a view takes at most about 50 MB, and the view keeps at most 21 MB. */
const MOST_NODES = 200_000;
const MOST_ARGUMENTS = 800_000;

export class ViewTooLarge extends Error {}

const NUMBER = new Float64Array(1);
const NUMBER_BITS = new Int32Array(NUMBER.buffer);

function mix(hash: number, value: number): number {
  NUMBER[0] = value;
  const half = Math.imul(hash ^ NUMBER_BITS[0] ^ (hash >>> 15), 0x9e3779b1);
  return Math.imul(half ^ NUMBER_BITS[1] ^ (half >>> 15), 0x9e3779b1);
}

export class NodeStore {
  readonly ops: number[] = [];
  readonly starts = [0];
  readonly args: number[] = [];
  readonly weights: number[] = [];
  readonly weightErrors: number[] = [];
  readonly values: number[] = [];
  readonly valueErrors: number[] = [];
  readonly polylines: Polyline[] = [];
  readonly #dimension: number;
  /** The latest node with each hash. A collision only loses some sharing. */
  readonly #byHash = new Map<number, number>();

  constructor(dimension: number) {
    this.#dimension = dimension;
    for (let place = 0; place < dimension; place++) this.#append(Kind.variable, { value: place, error: 0 }, [], []);
  }

  argumentCount(node: number): number {
    return this.starts[node + 1] - this.starts[node];
  }

  argument(node: number, k: number): number {
    return this.args[this.starts[node] + k];
  }

  /** The node with these parts, which is added if it is new. Weights that are not given are 1. */
  node(op: number, value: Weight, args: readonly number[], weights: readonly Weight[] = []): number {
    let hash = mix(op, value.value);
    for (let k = 0; k < args.length; k++) hash = mix(mix(hash, args[k]), (weights[k] ?? UNIT).value);
    const known = this.#byHash.get(hash >> 2);
    if (known !== undefined && this.#matches(known, op, value, args, weights)) return known;
    this.#byHash.set(hash >> 2, this.ops.length);
    return this.#append(op, value, args, weights);
  }

  /** The view of the variables and of what the outputs need. The first output is the objective. */
  finish(outputs: Int32Array): ScalarView {
    const { starts } = this;
    const isNeeded = new Uint8Array(this.ops.length).fill(1, 0, this.#dimension);
    for (const node of outputs) isNeeded[node] = 1;
    for (let node = isNeeded.length - 1; node >= 0; node--) {
      for (let k = starts[node]; isNeeded[node] && k < starts[node + 1]; k++) isNeeded[this.args[k]] = 1;
    }
    const kept = Int32Array.from(isNeeded.keys()).filter((node) => isNeeded[node]);
    const renumbered = new Int32Array(isNeeded.length);
    const newStarts = new Int32Array(kept.length + 1);
    for (const [place, node] of kept.entries()) {
      renumbered[node] = place;
      newStarts[place + 1] = newStarts[place] + this.argumentCount(node);
    }
    const keptArguments = new Int32Array(newStarts[kept.length]);
    for (const [place, node] of kept.entries()) {
      for (let k = 0; k < this.argumentCount(node); k++) keptArguments[newStarts[place] + k] = starts[node] + k;
    }
    const pick = (list: number[], places: Int32Array): Float64Array => new Float64Array(places).map((at) => list[at]);
    return {
      dimension: this.#dimension,
      size: kept.length,
      ops: new Uint8Array(pick(this.ops, kept)),
      starts: newStarts,
      args: keptArguments.map((at) => renumbered[this.args[at]]),
      weights: pick(this.weights, keptArguments),
      values: pick(this.values, kept),
      weightErrors: pick(this.weightErrors, keptArguments),
      valueErrors: pick(this.valueErrors, kept),
      polylines: this.polylines,
      objective: renumbered[outputs[0]],
      rows: outputs.subarray(1).map((node) => renumbered[node]),
    };
  }

  #matches(node: number, op: number, value: Weight, args: readonly number[], weights: readonly Weight[]): boolean {
    if (this.ops[node] !== op || this.argumentCount(node) !== args.length) return false;
    if (!Object.is(this.values[node], value.value) || this.valueErrors[node] !== value.error) return false;
    return args.every((arg, k) => {
      const at = this.starts[node] + k;
      const weight = weights[k] ?? UNIT;
      return this.args[at] === arg && this.weights[at] === weight.value && this.weightErrors[at] === weight.error;
    });
  }

  #append(op: number, value: Weight, args: readonly number[], weights: readonly Weight[]): number {
    if (this.ops.length >= MOST_NODES || this.args.length + args.length > MOST_ARGUMENTS) throw new ViewTooLarge();
    for (let k = 0; k < args.length; k++) {
      this.args.push(args[k]);
      this.weights.push((weights[k] ?? UNIT).value);
      this.weightErrors.push((weights[k] ?? UNIT).error);
    }
    this.starts.push(this.args.length);
    this.values.push(value.value);
    this.valueErrors.push(value.error);
    return this.ops.push(op) - 1;
  }
}
