import { WorkerEntrypoint } from "cloudflare:workers";
import type { ComputeService } from "../contracts.ts";
import { restoreRun, type SavedRun, takeRun } from "./live-runs.ts";
import { computeSlice, type SliceOrder, type SliceOutcome } from "./slice.ts";

/** All that a compute process of `ipog serve` offers. It stores nothing, so killing it loses nothing. */
export class Compute extends WorkerEntrypoint implements ComputeService {
  async slice(order: SliceOrder, saved?: SavedRun): Promise<SliceOutcome | null> {
    const run = takeRun(order.handle) ?? (saved && restoreRun(saved));
    return run ? computeSlice(run, order) : null;
  }
}
