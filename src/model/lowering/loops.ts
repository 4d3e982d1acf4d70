// Of loops inside one another, one is swept: its index becomes a vector. The others are written out turn by turn.
// The longest is the one to sweep, and short loops nested directly are swept together as one.
import { type Constant, fold, MAX_SWEEP } from "../../math/interpreter.ts";
import type { Graph } from "../graph/graph.ts";
import { every, lengthOf, type Value } from "../graph/node.ts";
import { REDUCTIONS } from "../operators/reductions.ts";
import { OPERATORS } from "../operators/table.ts";
import type { Loop, Term } from "../syntax/tree.ts";
import {
  CANNOT_SWEEP,
  FEWEST_SWEPT_TURNS,
  LEAST_CHARGE,
  OUTSIDE_LOOPS,
  type Scope,
  type WorkBudget,
  withIndex,
} from "./scope.ts";
import type { Range, Turns } from "./turns.ts";

/** Past this, a rectangle's rows are long enough to sweep singly, which needs no tables of indices. */
const MOST_MERGED_RECTANGLE = 256;
/** A short sweep is given up if its rows, all run to the longest, would take this many times their own turns. */
const MOST_PADDING = 8;

/** A loop to write out: in a sweep, step k takes the kth turn of every row that has one. */
interface Steps extends Pick<Range, "count" | "longest" | "total"> {
  indexAt(step: number): Constant;
}

const identityOf = (loop: Loop): number => OPERATORS[REDUCTIONS[loop.reduction].pair].identity;
const isRagged = ({ count, longest }: Range | Steps): boolean => !every(count, (turns) => turns === longest);

export class LoopLowering {
  readonly #graph: Graph;
  readonly #budget: WorkBudget;
  readonly #turns: Turns;
  readonly #term: (term: Term, scope: Scope) => Value;
  readonly #unswept = new Set<Loop>();
  /** The values of loops that mention no outer index. */
  readonly #closed = new Map<Loop, Value>();

  constructor(graph: Graph, budget: WorkBudget, turns: Turns, lowerTerm: (term: Term, scope: Scope) => Value) {
    this.#graph = graph;
    this.#budget = budget;
    this.#turns = turns;
    this.#term = lowerTerm;
  }

  lower(loop: Loop, scope: Scope): Value {
    const mentioned = [...loop.outerIndices].map((name) => [name, scope.indices.get(name) as Constant] as const);
    this.#budget.spend(LEAST_CHARGE * (1 + mentioned.length), loop.at);
    if (mentioned.some(([, value]) => typeof value !== "number")) return this.#insideSweep(loop, scope);
    const value = this.#closed.get(loop) ?? this.#outsideSweep(loop, { ...OUTSIDE_LOOPS, indices: new Map(mentioned) });
    if (mentioned.length === 0) this.#closed.set(loop, value);
    return value;
  }

  #outsideSweep(loop: Loop, scope: Scope): Value {
    const range = this.#turns.range(loop.clause, scope);
    this.#budget.foresee(range.longest, loop.at);
    if (range.longest >= FEWEST_SWEPT_TURNS && !this.#unswept.has(loop)) {
      try {
        return this.#sweep(loop, scope, range);
      } catch (thrown) {
        if (thrown !== CANNOT_SWEEP) throw thrown;
        this.#unswept.add(loop);
      }
    }
    let total: Value = identityOf(loop);
    for (const indices of this.#indexVectors(loop, scope, range)) total = this.#addTurns(loop, scope, indices, total);
    return total;
  }

  #insideSweep(loop: Loop, scope: Scope): Value {
    const range = this.#turns.range(loop.clause, scope);
    // Written out, a ragged loop runs its longest row for every turn, which wastes about half.
    if (range.longest * (isRagged(range) ? 2 : 1) > scope.wholeTurns) throw CANNOT_SWEEP;
    this.#budget.foresee(range.total, loop.at);
    const indexAt = (step: number): Constant => fold("add", [range.from, step]);
    const steps = loop.clause.filter ? this.#filteredSteps(loop, scope, range) : { ...range, indexAt };
    const isMostlyPadding = steps.longest * scope.turns > MOST_PADDING * steps.total;
    if (isMostlyPadding && steps.longest > MOST_PADDING && scope.wholeTurns <= MAX_SWEEP) throw CANNOT_SWEEP;
    return this.#writeOut(loop, scope, steps);
  }

  #filteredSteps(loop: Loop, scope: Scope, range: Range): Steps {
    const count = new Float64Array(scope.turns);
    const columns: Float64Array[] = [];
    let total = 0;
    for (const { outerTurn, index } of this.#turns.chunks(loop.clause, scope, range)) {
      for (const [pair, turn] of outerTurn.entries()) {
        columns[count[turn]] ??= new Float64Array(scope.turns);
        columns[count[turn]++][turn] = index[pair];
      }
      total += index.length;
    }
    return { count, longest: columns.length, total, indexAt: (step) => columns[step] };
  }

  #combine(loop: Loop, total: Value, next: Value): Value {
    this.#budget.spend(Math.max(lengthOf(total), lengthOf(next)), loop.at);
    return this.#graph.apply(REDUCTIONS[loop.reduction].pair, total, next);
  }

  #writeOut(loop: Loop, scope: Scope, steps: Steps): Value {
    const ragged = isRagged(steps);
    let total: Value = identityOf(loop);
    for (let step = 0; step < steps.longest; step++) {
      const index = steps.indexAt(step);
      this.#budget.spend(Math.max(scope.indices.size, ragged ? scope.turns : lengthOf(index)), loop.at);
      const active = ragged ? fold("less", [step, steps.count]) : scope.active;
      const value = this.#term(loop.body, { ...withIndex(scope, loop.clause.index, index), active });
      total = this.#combine(loop, total, ragged ? this.#graph.apply("select", active, value, identityOf(loop)) : value);
    }
    return total;
  }

  /** Adds some turns to a total one by one, outside any sweep. */
  #addTurns(loop: Loop, scope: Scope, indices: Float64Array, before: Value): Value {
    let total = before;
    for (const index of indices) {
      this.#budget.spend(scope.indices.size, loop.at);
      total = this.#combine(loop, total, this.#term(loop.body, withIndex(scope, loop.clause.index, index)));
    }
    return total;
  }

  /** The values of the index outside any sweep, in pieces of at most MAX_SWEEP. */
  *#indexVectors({ clause, at }: Loop, scope: Scope, range: Range): Generator<Float64Array> {
    if (clause.filter) {
      for (const { index } of this.#turns.chunks(clause, scope, range)) yield index;
      return;
    }
    for (let done = 0; done < range.longest; done += MAX_SWEEP) {
      const index = new Float64Array(Math.min(MAX_SWEEP, range.longest - done));
      this.#budget.spend(index.length, at);
      for (let turn = 0; turn < index.length; turn++) index[turn] = (range.from as number) + done + turn;
      yield index;
    }
  }

  #sweep(loop: Loop, outer: Scope, range: Range): Value {
    const { reduction, clause } = loop;
    let total: Value = identityOf(loop);
    let wholeTurns = 0;
    for (const index of this.#indexVectors(loop, outer, range)) {
      // A first piece that is not full is all that the filter left.
      wholeTurns ||= index.length < MAX_SWEEP ? index.length : range.longest;
      if (wholeTurns < FEWEST_SWEPT_TURNS) return this.#addTurns(loop, outer, index, total);
      let scope: Scope = { ...withIndex(outer, clause.index, index), turns: index.length, wholeTurns };
      let { body } = loop;
      while (index.length === wholeTurns && body.kind === "loop" && body.reduction === reduction) {
        const merged = this.#merge(body, scope);
        if (!merged) break;
        [scope, body] = [merged, body.body];
      }
      total = this.#combine(loop, total, this.#graph.reduce(reduction, this.#term(body, scope), scope.turns));
    }
    return total;
  }

  /** A sweep over every pair of an outer turn and a turn of `inner`, if those are few. */
  #merge({ clause }: Loop, scope: Scope): Scope | null {
    const range = this.#turns.range(clause, scope);
    if (range.total > (isRagged(range) || clause.filter ? MAX_SWEEP : MOST_MERGED_RECTANGLE)) return null;
    const [chunk] = this.#turns.chunks(clause, scope, range);
    return chunk?.scope ?? null;
  }
}
