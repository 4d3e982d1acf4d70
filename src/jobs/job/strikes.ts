// A job that keeps failing collects strikes, and fails for good at the limit. A slice that takes its isolate down leaves
// no error to catch, so the first slice after a restart gets a strike before it begins, and any slice that ends clears
// the count. Restarts alone do not reach the limit, because a job with strikes takes very short slices.
import { MIN_DELAY_MS } from "../shared/alarm.ts";

export const STRIKE_LIMIT = 12;
/** A caught error weighs more than a restart, because it is surely the job's own. */
export const STRIKES_FOR_AN_ERROR = 3;
/** A job with strikes makes its next slice in this many pieces. */
export const PIECES = 16;

export function backOffMs(strikes: number): number {
  return MIN_DELAY_MS << Math.min(strikes, STRIKE_LIMIT - 1);
}
