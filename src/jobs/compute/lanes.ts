// Where slices are computed. Each compute process of `ipog serve` is a lane. With none, as on Cloudflare, the one lane
// is this thread.
import type { ComputeService } from "../contracts.ts";
import type { JobsEnv } from "../env.ts";
import { attempt, within } from "../shared/calls.ts";
import { restoreRun, type SavedRun, takeRun } from "./live-runs.ts";
import { restingAfter } from "./rest.ts";
import { computeSlice, type SliceOrder, type SliceOutcome } from "./slice.ts";
import { Turns, thisThread } from "./turns.ts";

/** A process that takes this long over one slice is taken to hang. */
const SLICE_TIMEOUT_MS = 60_000;

/** A run's next slice, with the means to rebuild the run where it is not in memory. */
export interface SliceRequest {
  owner: string;
  order: SliceOrder;
  load(): SavedRun;
}

let processTurns: Turns | undefined;

export function laneCount(env: JobsEnv): number {
  let count = 1;
  while (env[`COMPUTE_${count}`]) count++;
  return count;
}

export function laneTurns(env: JobsEnv): Turns {
  if (!env.COMPUTE_0) return thisThread;
  processTurns ??= new Turns({ lanes: laneCount(env), rests: false });
  return processTurns;
}

export async function computeHere({ order, load }: SliceRequest): Promise<SliceOutcome> {
  return computeSlice(takeRun(order.handle) ?? (await restingAfter(() => restoreRun(load()))), order);
}

/** A problem may be megabytes long, so it is sent only to a process that does not have the run. */
async function computeIn(
  process: Service<ComputeService>,
  { order, load }: SliceRequest,
): Promise<SliceOutcome | null> {
  return (await process.slice(order)) ?? (await process.slice(order, load()));
}

/** Call it in a turn of `laneTurns`. A slice that a process fails to deliver is computed on this thread instead. */
export async function computeOnLane(env: JobsEnv, lane: number, request: SliceRequest): Promise<SliceOutcome> {
  const process = env[`COMPUTE_${lane}`];
  if (!process) return computeHere(request);
  const outcome = await attempt(() => within(SLICE_TIMEOUT_MS, computeIn(process, request)));
  return outcome?.value ?? thisThread.take({ owner: request.owner, queue: "jobs" }, () => computeHere(request));
}
