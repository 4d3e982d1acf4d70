// A request needs several rounds of the event loop to be answered, so a thread that computes has to rest now and then.

/** A step that takes longer than this, such as compiling one of the largest problems, is followed by a rest. */
const LONG_STEP_MS = 150;
const REST_SHARE = 1 / 16;

export async function rest(milliseconds: number): Promise<void> {
  // Timers count from before the last computation, so the first is due at once.
  await scheduler.wait(1);
  await scheduler.wait(milliseconds);
}

/** Keeps the long steps of one turn from holding the thread together. It needs a clock that runs, as the local one does. */
export async function restingAfter<Value>(step: () => Value): Promise<Value> {
  const began = Date.now();
  const value = step();
  const elapsed = Date.now() - began;
  if (elapsed > LONG_STEP_MS) await rest(REST_SHARE * elapsed);
  return value;
}
