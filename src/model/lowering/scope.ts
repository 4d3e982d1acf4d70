import { type Constant, MAX_SWEEP } from "../../math/interpreter.ts";
import { EXPRESSION_LIMITS } from "../expression-limits.ts";
import { grouped, TextFault } from "../faults.ts";

/** Where a term stands: among which loops, and under which conditions that are known when compiling. */
export interface Scope {
  readonly indices: ReadonlyMap<string, Constant>;
  /** The turns being swept at once; 0 outside any sweep. */
  readonly turns: number;
  /** The turns of the whole swept loop, of which these may be a piece. */
  readonly wholeTurns: number;
  /** 1 for the turns whose value is used. Only their indices must be in range, as in if(i > 0, x[i-1], 0). */
  readonly active: Constant;
}

export const OUTSIDE_LOOPS: Scope = { indices: new Map(), turns: 0, wholeTurns: 0, active: 1 };

/** A sweep of fewer turns is no quicker than writing them out. */
export const FEWEST_SWEPT_TURNS = 4;
/** A piece of a family that cannot be swept is tried again as this many smaller ones. */
const PIECES = 8;

/** Thrown to abandon a sweep, on meeting a longer loop inside it, a recurrence, or a table for each turn. */
export const CANNOT_SWEEP = Symbol("cannot sweep");

/** The scope of some consecutive turns: a sweep, or for a single turn, plain numbers. */
export function sliceOf(columns: ReadonlyMap<string, Constant>, from: number, count: number): Scope {
  const slice = (column: Float64Array): Constant => (count === 1 ? column[from] : column.slice(from, from + count));
  const indices = new Map(
    [...columns].map(([name, column]) => [name, typeof column === "number" ? column : slice(column)]),
  );
  const turns = count === 1 ? 0 : count;
  return { indices, turns, wholeTurns: turns, active: 1 };
}

/** Calls `lower` on consecutive pieces that cover `total` turns, each as long as can be swept. */
export function inPieces(total: number, maySweep: boolean, lower: (from: number, count: number) => void): void {
  const cover = (start: number, end: number, longest: number): void => {
    for (let from = start, count = 0; from < end; from += count) {
      count = Math.min(longest, end - from) < FEWEST_SWEPT_TURNS ? 1 : Math.min(longest, end - from);
      try {
        lower(from, count);
      } catch (thrown) {
        if (thrown !== CANNOT_SWEEP || count === 1) throw thrown;
        cover(from, from + count, Math.floor(count / PIECES));
      }
    }
  };
  cover(0, total, maySweep ? MAX_SWEEP : 1);
}

export function withIndex(scope: Scope, name: string, value: Constant): Scope {
  return { ...scope, indices: new Map(scope.indices).set(name, value) };
}

/** Names the loop indices at one turn, for a message. */
export function describeTurn({ indices }: Scope, turn: number): string {
  const values = [...indices].map(([name, value]) => `${name} = ${typeof value === "number" ? value : value[turn]}`);
  return values.length > 0 ? ` when ${values.slice(-4).join(", ")}` : "";
}

/** A step of the compiler takes about as long as sweeping this many turns, so none is charged less. */
export const LEAST_CHARGE = 24;

/** Counts the work of all of a problem's texts, before it is done. */
export class WorkBudget {
  #spent = 0;

  /** Refuses at once what is sure to pass the limit later. */
  foresee(work: number, at: number): void {
    if (this.#spent + work <= EXPRESSION_LIMITS.loopWork) return;
    const limit = grouped(EXPRESSION_LIMITS.loopWork);
    throw new TextFault(
      `With its loops written out, the problem passes the limit of ${limit} operations. Shorten a range.`,
      at,
    );
  }

  spend(turns: number, at: number): void {
    this.#spent += Math.max(LEAST_CHARGE, turns);
    this.foresee(0, at);
  }
}
