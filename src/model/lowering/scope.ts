import type { Constant } from "../../math/interpreter.ts";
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

export function withIndex(scope: Scope, name: string, value: Constant): Scope {
  return { ...scope, indices: new Map(scope.indices).set(name, value) };
}

/** Names the loop indices at one turn, for a message. */
export function describeTurn({ indices }: Scope, turn: number): string {
  const values = [...indices].map(([name, value]) => `${name} = ${typeof value === "number" ? value : value[turn]}`);
  return values.length > 0 ? ` when ${values.slice(-4).join(", ")}` : "";
}

/** A step of the compiler takes about as long as sweeping this many turns, so none is charged less. */
const LEAST_CHARGE = 24;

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
