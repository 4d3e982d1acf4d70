// A slice that takes its isolate down leaves no error to catch. So the first slice after a restart is counted as a
// strike before it begins, and any slice that ends clears the count. Restarts alone never add up to the limit, since
// a job under suspicion takes slices so short that it finishes one at once.
import { MIN_DELAY_MS } from "../shared/alarm.ts";

export const STRIKE_LIMIT = 12;
/** An error that was caught is surely the job's own. */
export const STRIKES_FOR_AN_ERROR = 3;
/** A job under suspicion makes its next slice in this many pieces. */
export const PIECES = 16;

export function backOffMs(strikes: number): number {
  return MIN_DELAY_MS << Math.min(strikes, STRIKE_LIMIT - 1);
}
