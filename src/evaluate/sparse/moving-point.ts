// A scalar view's values at a point that changes one variable at a time. A change costs only what depends on it.
import { OPERATOR_AT, OPERATORS } from "../../model/operators/table.ts";
import { evaluateView, Kind, type ScalarView } from "../../model/scalar/view.ts";

/** The lists of what depends on each variable take 4 bytes for each of these, and twice that while they are built. */
const MOST_DEPENDENCIES = 1_000_000;
const MUL = OPERATORS.mul.opcode;
const SQUARE = OPERATORS.square.opcode;
/** Work units, measured on the machine of docs/speed.md. */
const WORK = { visit: 5, change: 12, call: 25, link: 4 };

export class MovingPoint {
  /** Of every node. */
  readonly values: Float64Array;
  /** The first `changeCount` are the nodes that have changed since `keep` or `undo`. */
  readonly changed: Int32Array;
  changeCount = 0;
  /** For each of those nodes, its value before. */
  readonly before: Float64Array;
  work = 0;
  readonly #view: ScalarView;
  /** For each variable, the nodes that depend on it, in order. */
  readonly #dependents: readonly Int32Array[];
  /** For each node, the sums that it is a term of, with its weights there. */
  readonly #sumStarts: Int32Array;
  readonly #sums: Int32Array;
  readonly #weights: Float64Array;
  /** What the terms that have changed in this move add to each sum. */
  readonly #pending: Float64Array;
  readonly #hasChanged: Uint8Array;

  /** Null where too much depends on each variable. */
  static of(view: ScalarView): MovingPoint | null {
    const users = Array.from(view.ops, (): number[] => []);
    for (let node = 0; node < view.size; node++) {
      for (let k = view.starts[node]; k < view.starts[node + 1]; k++) users[view.args[k]].push(node);
    }
    const dependents: Int32Array[] = [];
    for (let variable = 0, total = 0; variable < view.dimension; variable++) {
      const reached = new Set(users[variable]);
      for (const node of reached) for (const user of users[node]) reached.add(user);
      total += reached.size;
      if (total > MOST_DEPENDENCIES) return null;
      dependents.push(Int32Array.from(reached).sort());
    }
    return new MovingPoint(view, dependents);
  }

  private constructor(view: ScalarView, dependents: readonly Int32Array[]) {
    const terms = Array.from(view.ops, (): [sum: number, weight: number][] => []);
    for (let node = 0; node < view.size; node++) {
      if (view.ops[node] !== Kind.sum) continue;
      for (let k = view.starts[node]; k < view.starts[node + 1]; k++) terms[view.args[k]].push([node, view.weights[k]]);
    }
    this.#view = view;
    this.#dependents = dependents;
    this.#sumStarts = new Int32Array(view.size + 1);
    for (const [node, { length }] of terms.entries()) this.#sumStarts[node + 1] = this.#sumStarts[node] + length;
    this.#sums = Int32Array.from(terms.flat(), ([sum]) => sum);
    this.#weights = Float64Array.from(terms.flat(), ([, weight]) => weight);
    this.values = new Float64Array(view.size);
    this.before = new Float64Array(view.size);
    this.changed = new Int32Array(view.size);
    this.#pending = new Float64Array(view.size);
    this.#hasChanged = new Uint8Array(view.size);
  }

  /** Evaluates afresh, which also clears the rounding errors that sums gather as they are updated. */
  load(point: Float64Array): void {
    this.keep();
    evaluateView(this.#view, point, this.values);
    this.work += WORK.call * this.#view.size + WORK.link * this.#view.args.length;
  }

  hasChanged(node: number): boolean {
    return this.#hasChanged[node] === 1;
  }

  move(variable: number, value: number): void {
    const { ops, starts, args } = this.#view;
    const { values } = this;
    const pending = this.#pending;
    const dependents = this.#dependents[variable];
    this.#set(variable, value);
    for (let at = 0; at < dependents.length; at++) {
      const node = dependents[at];
      const op = ops[node];
      const a = values[args[starts[node]]];
      let next: number;
      if (op === MUL) next = a * values[args[starts[node] + 1]];
      else if (op === Kind.sum) {
        next = values[node] + pending[node];
        pending[node] = 0;
      } else next = op === SQUARE ? a * a : this.#compute(node, a);
      if (next !== values[node]) this.#set(node, next);
    }
    this.work += WORK.visit * dependents.length;
  }

  keep(): void {
    for (let at = 0; at < this.changeCount; at++) this.#hasChanged[this.changed[at]] = 0;
    this.changeCount = 0;
  }

  undo(): void {
    for (let at = 0; at < this.changeCount; at++) this.values[this.changed[at]] = this.before[this.changed[at]];
    this.keep();
  }

  #compute(node: number, a: number): number {
    const { ops, starts, args, polylines, values } = this.#view;
    const last = starts[node + 1] - 1;
    this.work += WORK.call;
    if (ops[node] === Kind.lookup) return polylines[values[node]].value(a);
    return OPERATOR_AT[ops[node]].value(
      a,
      this.values[args[Math.min(starts[node] + 1, last)]],
      this.values[args[last]],
    );
  }

  #set(node: number, value: number): void {
    const { values } = this;
    const change = value - values[node];
    const from = this.#sumStarts[node];
    const to = this.#sumStarts[node + 1];
    if (this.#hasChanged[node] === 0) {
      this.#hasChanged[node] = 1;
      this.before[node] = values[node];
      this.changed[this.changeCount++] = node;
    }
    values[node] = value;
    for (let at = from; at < to; at++) this.#pending[this.#sums[at]] += this.#weights[at] * change;
    this.work += WORK.change + WORK.link * (to - from);
  }
}
