import type { Run } from "../../run/index.ts";

const STEPS = 16;
const WORK_PER_MS = 1e6;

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
