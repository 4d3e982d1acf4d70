import type { Candidate } from "./candidate.ts";
import type { Context, Solver } from "./solver.ts";

/**
 * A global search that a hybrid runs between its local ones. Others may use the clock between its turns, so it reads
 * its progress from `context.spent`. It always has something to ask.
 */
export interface Explorer<State, Settings> extends Solver<State> {
  /** `seeds` are evaluated points, best first, perhaps none. The search is to be done when the clock reads `until`. */
  create(context: Context, settings: Settings, seeds: readonly Candidate[], until: number): State;
  /** Hears of a point that a local search has reached, and may take it in. */
  offer(state: State, context: Context, candidate: Candidate): void;
}
