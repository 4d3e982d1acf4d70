// The jobs of an isolate share one thread. If each ran as its alarm fired, every step of a request would wait for a
// slice of every job. So they take turns, and rest the thread between long slices: a request then waits for about one.

/** Shorter slices than this follow each other without a rest until they add up to it. */
const WORK_BETWEEN_RESTS = 1e7;
/** What loading and committing add to a slice. */
const SLICE_OVERHEAD = 2e6;
const REST_MS = 5;
const LONGEST_POLL_MS = 200;
/** An object that is reset runs no `finally`, so its place lapses unless renewed. A wrong lapse only changes the order. */
const LEASE_MS = 1_000;

/** In order of arrival, with the time at which each was last seen. */
const queue = new Map<object, number>();
let workSinceRest = 0;

function placeOf(ticket: object): number {
  const now = Date.now();
  queue.set(ticket, now);
  let place = 0;
  for (const [other, seenAt] of queue) {
    if (other === ticket) break;
    if (place === 0 && now - seenAt > LEASE_MS) queue.delete(other);
    else if (++place === LONGEST_POLL_MS) break;
  }
  return place;
}

/** `slice` returns the work units that it spent. */
export async function inTurn(slice: () => Promise<number>): Promise<void> {
  const ticket = {};
  try {
    // Polled, because a promise belongs to the object that made it, which may be gone.
    for (let place = placeOf(ticket); place > 0; place = placeOf(ticket)) await scheduler.wait(place);
    const work = await slice();
    workSinceRest += work + SLICE_OVERHEAD;
    if (workSinceRest < WORK_BETWEEN_RESTS) return;
    workSinceRest = 0;
    queue.set(ticket, Date.now());
    // Timers count from before the computation, so the first is due at once.
    await scheduler.wait(1);
    await scheduler.wait(REST_MS);
  } finally {
    queue.delete(ticket);
  }
}
