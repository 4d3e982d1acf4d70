// The turns that a clause, `for i in a..b if condition`, goes through.
import { type Constant, fold, foldReduction, MAX_SWEEP } from "../../math/interpreter.ts";
import { TextFault } from "../faults.ts";
import { entry, type Value } from "../graph/node.ts";
import type { Clause, Term } from "../syntax/tree.ts";
import { CANNOT_SWEEP, describeTurn, OUTSIDE_LOOPS, type Scope, sliceOf, type WorkBudget } from "./scope.ts";

const LARGEST_INDEX = 1e15;

/** A clause's range, before its filter. */
export interface Range {
  readonly from: Constant;
  /** The number of turns; in a sweep, that for each of its turns, and 0 for those that are not active. */
  readonly count: Constant;
  readonly longest: number;
  readonly total: number;
}

/** Up to MAX_SWEEP pairs of an outer turn and a value of the clause's index, with a scope that sweeps them. */
export interface Chunk {
  readonly outerTurn: Float64Array;
  readonly index: Float64Array;
  readonly scope: Scope;
}

function chunkOf(outer: Scope, name: string, outerTurns: readonly number[], values: readonly number[]): Chunk {
  const [outerTurn, index] = [new Float64Array(outerTurns), new Float64Array(values)];
  const indices = new Map<string, Constant>();
  for (const [other, value] of outer.indices) {
    indices.set(other, typeof value === "number" ? value : outerTurn.map((turn) => value[turn]));
  }
  const turns = index.length;
  return { outerTurn, index, scope: { indices: indices.set(name, index), turns, wholeTurns: turns, active: 1 } };
}

export class Turns {
  readonly #budget: WorkBudget;
  readonly #term: (term: Term, scope: Scope) => Value;

  constructor(budget: WorkBudget, lowerTerm: (term: Term, scope: Scope) => Value) {
    this.#budget = budget;
    this.#term = lowerTerm;
  }

  /** The value of a term that depends on no variable. What cannot be swept is worked out turn by turn. */
  fixed(term: Term, scope: Scope): Constant {
    try {
      return this.#term(term, scope) as Constant;
    } catch (thrown) {
      if (thrown !== CANNOT_SWEEP) throw thrown;
      const atTurn = (turn: number): number => this.#term(term, sliceOf(scope.indices, turn, 1)) as number;
      return new Float64Array(scope.turns).map((_, turn) => (entry(scope.active, turn) === 0 ? 0 : atTurn(turn)));
    }
  }

  range(clause: Clause, scope: Scope): Range {
    const [from, to] = [clause.from, clause.to].map((end) => {
      const value = this.fixed(end, scope);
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
    if (typeof count === "number") return { from, count, longest: count, total: count * Math.max(1, scope.turns) };
    const used = fold("select", [scope.active, count, 0]) as Float64Array;
    return { from, count: used, longest: foldReduction("maxOver", used), total: foldReduction("sum", used) };
  }

  /** The turns of the range that pass the filter, for each active turn of `scope` in order. */
  *chunks(clause: Clause, scope: Scope, range: Range): Generator<Chunk> {
    this.#budget.foresee(range.total, clause.at);
    const candidates = this.#candidates(clause, scope, range);
    if (!clause.filter) return yield* candidates;
    const [outerTurns, values]: number[][] = [[], []];
    for (const { outerTurn, index, scope: inner } of candidates) {
      const passes = this.fixed(clause.filter, inner);
      for (let turn = 0; turn < index.length; turn++) {
        if (entry(passes, turn) === 0) continue;
        outerTurns.push(outerTurn[turn]);
        if (values.push(index[turn]) === MAX_SWEEP)
          yield chunkOf(scope, clause.index, outerTurns.splice(0), values.splice(0));
      }
    }
    if (values.length > 0) yield chunkOf(scope, clause.index, outerTurns, values);
  }

  /** The indices of every member of a family, as one column for each. Null if they are more than `most`. */
  members(clauses: readonly Clause[], most: number): { count: number; columns: Map<string, Float64Array> } | null {
    const lists = new Map(clauses.map(({ index }) => [index, [] as number[]]));
    let count = 0;
    for (const { indices, turns } of this.#scopes(clauses, OUTSIDE_LOOPS)) {
      count += Math.max(1, turns);
      if (count > most) return null;
      for (const [name, list] of lists) list.push(...(indices.get(name) as Float64Array));
    }
    return { count, columns: new Map([...lists].map(([name, list]) => [name, new Float64Array(list)])) };
  }

  *#scopes([clause, ...inner]: readonly Clause[], scope: Scope): Generator<Scope> {
    if (!clause) return yield scope;
    for (const chunk of this.chunks(clause, scope, this.range(clause, scope))) yield* this.#scopes(inner, chunk.scope);
  }

  *#candidates({ index: name, at }: Clause, scope: Scope, { from, count }: Range): Generator<Chunk> {
    const [outerTurns, values]: number[][] = [[], []];
    const columns = 1 + [...scope.indices.values()].filter((value) => typeof value !== "number").length;
    const take = (): Chunk => {
      this.#budget.spend(values.length * columns, at);
      return chunkOf(scope, name, outerTurns.splice(0), values.splice(0));
    };
    for (let turn = 0; turn < Math.max(1, scope.turns); turn++) {
      const steps = entry(scope.active, turn) === 0 ? 0 : entry(count, turn);
      for (let step = 0; step < steps; step++) {
        outerTurns.push(turn);
        if (values.push(entry(from, turn) + step) === MAX_SWEEP) yield take();
      }
    }
    if (values.length > 0) yield take();
  }
}
