// Of loops inside one another, one is swept: its index becomes a vector. The others are written out turn by turn.
// The longest is the one to sweep, and short loops nested directly are swept together as one.

import { type Constant, fold, foldReduction, MAX_SWEEP } from "../../math/interpreter.ts";
import { TextFault } from "../faults.ts";
import type { Graph } from "../graph/graph.ts";
import { entry, lengthOf, type Value } from "../graph/node.ts";
import type { Loop, Term } from "../syntax/tree.ts";
import { describeTurn, OUTSIDE_LOOPS, type Scope, type WorkBudget, withIndex } from "./scope.ts";

const FEWEST_SWEPT_TURNS = 4;
/** Past this, a rectangle's rows are long enough to sweep singly, which needs no tables of indices. */
const MOST_MERGED_RECTANGLE = 256;
const LARGEST_INDEX = 1e15;

/** Abandons the sweep of a loop on meeting a longer one inside it. */
const LONGER_LOOP_INSIDE = Symbol("longer loop inside");

interface Range {
  from: Constant;
  /** The number of turns; in a sweep, that for each of its turns, and 0 for those that are not active. */
  count: Constant;
  longest: number;
  ragged: boolean;
}

const identityOf = (loop: Loop): number => (loop.name === "sum" ? 0 : 1);

export class LoopLowering {
  readonly #graph: Graph;
  readonly #budget: WorkBudget;
  readonly #term: (term: Term, scope: Scope) => Value;
  readonly #unswept = new Set<Loop>();
  /** The values of loops that mention no outer index. */
  readonly #closed = new Map<Loop, Value>();

  constructor(graph: Graph, budget: WorkBudget, lowerTerm: (term: Term, scope: Scope) => Value) {
    this.#graph = graph;
    this.#budget = budget;
    this.#term = lowerTerm;
  }

  lower(loop: Loop, scope: Scope): Value {
    const mentioned = [...loop.outerIndices].map((name) => [name, scope.indices.get(name) as Constant] as const);
    this.#budget.spend(24 * (1 + mentioned.length), loop.at);
    if (mentioned.some(([, value]) => typeof value !== "number")) return this.#insideSweep(loop, scope);
    const value = this.#closed.get(loop) ?? this.#outsideSweep(loop, { ...OUTSIDE_LOOPS, indices: new Map(mentioned) });
    if (mentioned.length === 0) this.#closed.set(loop, value);
    return value;
  }

  #range(loop: Loop, scope: Scope): Range {
    const [from, to] = [loop.from, loop.to].map((end) => {
      const value = this.#term(end, scope) as Constant;
      for (let turn = 0; turn < Math.max(1, scope.turns); turn++) {
        const index = entry(value, turn);
        if (entry(scope.active, turn) === 0 || (Number.isInteger(index) && Math.abs(index) <= LARGEST_INDEX)) continue;
        const mend = Math.abs(index) > LARGEST_INDEX ? "within ±1e15." : "a whole number. Use floor(...).";
        throw new TextFault(
          `This end of the range is ${index}${describeTurn(scope, turn)}, but must be ${mend}`,
          end.at,
        );
      }
      return value;
    });
    const count = fold("max", [fold("add", [fold("sub", [to, from]), 1]), 0]);
    if (typeof count === "number") return { from, count, longest: count, ragged: false };
    const used = fold("select", [scope.active, count, 0]) as Float64Array;
    const longest = Math.max(...used);
    return { from, count: used, longest, ragged: used.some((turns) => turns < longest) };
  }

  #outsideSweep(loop: Loop, scope: Scope): Value {
    const range = this.#range(loop, scope);
    this.#budget.foresee(range.longest, loop.at);
    if (range.longest >= FEWEST_SWEPT_TURNS && !this.#unswept.has(loop)) {
      try {
        return this.#sweep(loop, scope, range.from as number, range.longest);
      } catch (thrown) {
        if (thrown !== LONGER_LOOP_INSIDE) throw thrown;
        this.#unswept.add(loop);
      }
    }
    return this.#writeOut(loop, scope, range);
  }

  #insideSweep(loop: Loop, scope: Scope): Value {
    const range = this.#range(loop, scope);
    // Written out, a ragged loop runs its longest row for every turn, which wastes about half.
    if (range.longest * (range.ragged ? 2 : 1) > scope.wholeTurns) throw LONGER_LOOP_INSIDE;
    this.#budget.foresee(range.longest * (range.ragged ? 1 : scope.turns), loop.at);
    return this.#writeOut(loop, scope, range);
  }

  #combine(loop: Loop, total: Value, next: Value): Value {
    this.#budget.spend(Math.max(lengthOf(total), lengthOf(next)), loop.at);
    return this.#graph.apply(loop.name === "sum" ? "add" : "mul", total, next);
  }

  #writeOut(loop: Loop, scope: Scope, { from, count, longest, ragged }: Range): Value {
    let total: Value = identityOf(loop);
    for (let step = 0; step < longest; step++) {
      this.#budget.spend(Math.max(scope.indices.size * 4, ragged ? scope.turns : lengthOf(from)), loop.at);
      const inner = withIndex(scope, loop.index, fold("add", [from, step]));
      const active = ragged ? fold("less", [step, count]) : scope.active;
      const value = this.#term(loop.body, { ...inner, active });
      total = this.#combine(loop, total, ragged ? this.#graph.apply("select", active, value, identityOf(loop)) : value);
    }
    return total;
  }

  #sweep(loop: Loop, outer: Scope, from: number, count: number): Value {
    let total: Value = identityOf(loop);
    for (let done = 0; done < count; done += MAX_SWEEP) {
      const turns = Math.min(MAX_SWEEP, count - done);
      this.#budget.spend(turns, loop.at);
      const index = new Float64Array(turns);
      for (let turn = 0; turn < turns; turn++) index[turn] = from + done + turn;
      let scope: Scope = { ...withIndex(outer, loop.index, index), turns, wholeTurns: count };
      let { body } = loop;
      while (turns === count && body.kind === "loop" && body.name === loop.name) {
        const merged = this.#merge(body, scope);
        if (!merged) break;
        [scope, body] = [merged, body.body];
      }
      total = this.#combine(loop, total, this.#graph.reduce(loop.name, this.#term(body, scope), scope.turns));
    }
    return total;
  }

  /** A sweep over every pair of an outer turn and a turn of `inner`, if those are few. */
  #merge(inner: Loop, scope: Scope): Scope | null {
    const { from, count, ragged } = this.#range(inner, scope);
    const turns = typeof count === "number" ? count * scope.turns : foldReduction("sum", count);
    if (turns === 0 || turns > (ragged ? MAX_SWEEP : MOST_MERGED_RECTANGLE)) return null;
    this.#budget.spend(turns * (scope.indices.size + 1), inner.at);
    const outerTurn = new Float64Array(turns);
    const index = new Float64Array(turns);
    for (let turn = 0, at = 0; turn < scope.turns; turn++) {
      for (let step = 0; step < entry(count, turn); step++, at++) {
        outerTurn[at] = turn;
        index[at] = entry(from, turn) + step;
      }
    }
    const indices = new Map<string, Constant>();
    for (const [name, value] of scope.indices) {
      indices.set(name, typeof value === "number" ? value : outerTurn.map((turn) => value[turn]));
    }
    return { indices: indices.set(inner.index, index), turns, wholeTurns: turns, active: 1 };
  }
}
