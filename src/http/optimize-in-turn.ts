// All requests of an isolate share one thread and 128 MB. A long run therefore pauses between slices, so that other
// requests are answered meanwhile, and only a few runs are in memory at once.
import { finalResult, type Result, type RunRequest, startRun } from "../run/index.ts";

const SLICE_WORK = 3e8;
const RUNS_AT_ONCE = 2;
const POLL_MS = 5;
/** The runtime can drop a request without running its `finally`, so a place in the queue lapses unless renewed. */
const LEASE_MS = 20_000;

/** Each waiting or running request, in order of arrival, with the time at which it was last seen. */
const queue = new Map<RunRequest, number>();
let slices = 0;

function hasTurn(request: RunRequest): boolean {
  queue.set(request, Date.now());
  let ahead = 0;
  for (const [other, seenAt] of queue) {
    if (other === request) break;
    if (Date.now() - seenAt > LEASE_MS) queue.delete(other);
    else if (++ahead === RUNS_AT_ONCE) return false;
  }
  return true;
}

/** Waits for a gap in which no run computed: a request needs several turns of the event loop to be answered. */
async function pause(request: RunRequest): Promise<void> {
  slices++;
  // Timers count from before the computation, so the first is due at once.
  await scheduler.wait(1);
  for (let seen = 0; seen !== slices; queue.set(request, Date.now())) {
    seen = slices;
    await scheduler.wait(POLL_MS);
  }
}

export async function optimizeInTurn(request: RunRequest): Promise<Result> {
  try {
    // Polled, because a request that awaits another request's promise is taken to have hung.
    while (!hasTurn(request)) await scheduler.wait(POLL_MS);
    const run = startRun(request, "request");
    for (run.advance({ work: SLICE_WORK }); run.stopReason === null; run.advance({ work: SLICE_WORK })) {
      await pause(request);
    }
    return finalResult(run);
  } finally {
    queue.delete(request);
  }
}
