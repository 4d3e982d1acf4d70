// One slice of a run. Its order and its outcome are plain data, so any process can compute it, or compute it again.
import { InputError } from "../../model/input-error.ts";
import { finalResult, type Run } from "../../run/index.ts";
import type { JobView } from "../../schema/job.ts";
import { keepRun, type RunHandle } from "./live-runs.ts";
import { restingAfter } from "./rest.ts";
import { WORK_PER_MS } from "./turns.ts";

/** How often in a slice the clock is read. */
const STEPS = 16;

export interface SliceOrder {
  handle: RunHandle;
  work: number;
  /** A job needs a checkpoint and a result after every slice. A call needs a checkpoint until it ends, and then a result. */
  scope: "job" | "request";
}

export type Progress = Pick<JobView, "status" | "evaluations" | "maxEvaluations" | "failure">;

export interface RunState {
  handle: RunHandle;
  progress: Progress;
  /** Empty where the scope does not need it. */
  checkpoint: Uint8Array;
  /** As JSON; "null" where there is none or the scope does not need it. */
  result: string;
}

export type SliceOutcome = RunState & { work: number };

/**
 * Advances a run by `work` units, and returns what it spent. Where the clock runs during computation, as it does
 * locally, a slow or busy machine ends the slice at the time that it should have taken. No result depends on that.
 */
export function advanceSlice(run: Run, work: number): number {
  const before = run.work;
  const deadline = Date.now() + work / WORK_PER_MS;
  do run.advance({ work: work / STEPS });
  while (run.stopReason === null && !run.waiting && run.work - before < work && Date.now() < deadline);
  return run.work - before;
}

/** Describes the run as it is now, under a new state of its handle. */
export function stateOf(run: Run, { id }: RunHandle, scope: SliceOrder["scope"]): RunState {
  const handle = { id, state: crypto.randomUUID() };
  const ended = run.stopReason !== null;
  const checkpoint = scope === "job" || !ended ? run.save() : new Uint8Array();
  const describe = (status: Progress["status"], result: unknown, failure: Progress["failure"] = null): RunState => {
    const progress = { status, evaluations: run.evaluations, maxEvaluations: run.maxEvaluations, failure };
    return { handle, progress, checkpoint, result: JSON.stringify(result) };
  };
  if (!ended) return describe(run.waiting ? "waiting" : "running", scope === "job" ? run.result() : null);
  try {
    return describe("completed", finalResult(run));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return describe("failed", null, { code: "no-finite-value", detail: error.message });
  }
}

export async function computeSlice(run: Run, { handle, work, scope }: SliceOrder): Promise<SliceOutcome> {
  const spent = await restingAfter(() => advanceSlice(run, work));
  const state = await restingAfter(() => stateOf(run, handle, scope));
  keepRun(state.handle, run, state.checkpoint.length);
  return { ...state, work: spent };
}
