// A run is live in memory or saved as bytes. Either form gives the same bits, so a live run can be dropped at any time.
import { buildProblem } from "../../evaluate/problem.ts";
import { EXPRESSION_LIMITS } from "../../model/expression-limits.ts";
import { Run, startRun } from "../../run/index.ts";
import { RunCache } from "./run-cache.ts";

/** Names a run, and the one state of it that is wanted. Both are random texts. */
export interface RunHandle {
  id: string;
  state: string;
}

/** `problem` is a ProblemSpec as JSON, and `settings` is RunSettings as JSON. */
export type SavedRun = { problem: string } & ({ checkpoint: Uint8Array } | { settings: string });

const CACHE_BYTES = 24e6;
/** What even the smallest run holds. */
const RUN_BYTES = 200_000;
/** A program spends at least 1/4 work unit on each 8-byte number of its tables. */
const PROGRAM_BYTES_PER_WORK = 32;
/** A model keeps its graph. */
const NODE_BYTES = 130;

const cache = new RunCache<{ run: Run; state: string }>(CACHE_BYTES);

export function newHandle(): RunHandle {
  return { id: crypto.randomUUID(), state: crypto.randomUUID() };
}

/** Takes the run out of memory, if it is there in that state. */
export function takeRun({ id, state }: RunHandle): Run | undefined {
  const kept = cache.take(id);
  return kept?.state === state ? kept.run : undefined;
}

/** Keeps an unfinished run in memory, if there is room. */
export function keepRun({ id, state }: RunHandle, run: Run, checkpointBytes: number): void {
  if (run.stopReason !== null) return;
  const work = run.problem.evaluator?.cost.value ?? 0;
  const programBytes = Math.min(PROGRAM_BYTES_PER_WORK * work, EXPRESSION_LIMITS.memoryBytes);
  const graphBytes = NODE_BYTES * (run.problem.model?.graph.size ?? 0);
  cache.keep(id, { run, state }, RUN_BYTES + programBytes + graphBytes + 2 * checkpointBytes);
}

export function restoreRun(saved: SavedRun): Run {
  const problem = JSON.parse(saved.problem);
  if ("checkpoint" in saved) return Run.restore(buildProblem(problem), saved.checkpoint);
  return startRun({ ...JSON.parse(saved.settings), problem }, "job");
}
