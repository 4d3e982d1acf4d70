// A part is one way of spending effort: a kind of descent, a kind of global search, a bound. It runs one search after
// another, and the scheduler decides which part's search goes on next.
import type { Batch } from "../batch.ts";
import type { Candidate } from "../candidate.ts";
import type { Context } from "../solver.ts";

/** What a part knows when it may begin a search. */
export interface Turn<State, Options> {
  readonly options: Options;
  /** The searches that this part has had. */
  readonly count: number;
  /** The clock's ticks that are left for searching. */
  readonly left: number;
  /** Searching is over, and only duties are left. */
  readonly closing: boolean;
  /** Another part has found a better basin since this one's last search began. */
  readonly basinChanged: boolean;
  /** The caller's points, or the archive of a run that is extended; best first. */
  readonly starts: readonly Candidate[];
  /** The state that this part's last search ended in, if the part `remembers`. */
  readonly last: State | null;
}

/** What a part's weight may depend on: of the run, and in all. */
export type RunSituation = Pick<Context, "space" | "hasConverged">;
type Situation = RunSituation & Pick<Turn<unknown, unknown>, "basinChanged">;

export interface Part<State = unknown, Options = unknown> {
  /**
   * - A `duty` goes before all else whenever it has something to do, and runs to its end.
   * - A `search` shares the effort with others for as long as a better point is wanted.
   * - A `proof` shares it too, and goes on after the searches have converged or used up the evaluations.
   */
  readonly role: "duty" | "search" | "proof";
  /** Its share of the effort, in proportion to others', before it has earned any; 1 when absent. */
  readonly weight?: number | ((situation: Situation) => number);
  /**
   * What it is charged at the start on a black box, in evaluations for each variable. There a search runs to its end, so
   * a long one should wait until short ones have had their chance.
   */
  readonly wait?: number;
  /** Its search converges as fast as a polish would, so it is not interrupted for one while it holds the best point. */
  readonly polishesItself?: boolean;
  readonly remembers?: boolean;
  /** The clock's ticks that a duty needs once searching is over. */
  reserve?(context: Context, options: Options): number;
  /** Begins a search, or returns null where it has nothing to offer now. It is asked often, so null must come cheaply. */
  start(context: Context, turn: Turn<State, Options>): State | null;
  /** Makes one request, or returns false when the search has ended. `spent` is what this search has had of the clock. */
  ask(state: State, context: Context, batch: Batch, spent: number): boolean;
  tell(state: State, context: Context, batch: Batch): void;
  /** Whether its search, which has just ended, leaves nothing to do for any part, even for the duties. */
  endsRun?(context: Context): boolean;
}

/** The part where the options or the run allow it. */
export function when<State, Options>(
  isAllowed: (options: Options, context: Context) => boolean,
  part: Part<State, Options>,
): Part<State, Options> {
  return {
    ...part,
    reserve: (context, options) => (isAllowed(options, context) ? (part.reserve?.(context, options) ?? 0) : 0),
    start: (context, turn) => (isAllowed(turn.options, context) ? part.start(context, turn) : null),
  };
}
