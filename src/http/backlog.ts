// The requests that this isolate holds in its 128 MB, bounded by bytes and by count. One owner may take only part of
// either, so that there is room for the others.
import type { Context } from "hono";
import { laneCount } from "../jobs/compute/lanes.ts";
import type { AppEnv, Place } from "./env.ts";
import { ApiError } from "./errors.ts";

/** Of bodies and checkpoints. The few that are being parsed or evaluated take several times their size. */
const ALL_BYTES = 24e6;
const OWNER_BYTES = 12e6;
/** A body below this size needs no room, and a waiting call counts as at least this size. */
export const SMALL_BYTES = 64 * 1024;
/** The calls of one owner that may wait, beyond one for each lane. The last then waits under two minutes. */
const OWNER_WAITING_CALLS = 32;
/** How long a large body waits unread for room. */
const ROOM_WAIT_MS = 5_000;
const POLL_MS = 25;
const RETRY_SECONDS = 3;
/** The runtime can drop a request without running its `finally`, so a place lapses unless it is renewed. */
const RENEW_MS = 1_000;
const LEASE_MS = 5_000;

const places = new Set<Place>();

function othersThan(place: Place): Place[] {
  for (const other of places) if (Date.now() - other.seenAt > LEASE_MS) places.delete(other);
  return [...places].filter((other) => other !== place && other.bytes > 0);
}

/** A request that is alone always fits. */
function fits(bytes: number, others: Place[], limit: number): boolean {
  return others.length === 0 || others.reduce((total, other) => total + other.bytes, bytes) <= limit;
}

function takeRoom(place: Place, bytes: number): boolean {
  const others = othersThan(place);
  const own = others.filter(({ owner }) => owner === place.owner);
  if (bytes > place.bytes && !(fits(bytes, own, OWNER_BYTES) && fits(bytes, others, ALL_BYTES))) return false;
  place.bytes = bytes;
  return true;
}

function refuse(cause: string): never {
  const detail = `${cause} Try again in ${RETRY_SECONDS} seconds, or send fewer at once.`;
  throw new ApiError("rate-limited", detail, { headers: { "Retry-After": String(RETRY_SECONDS) } });
}

/** Gives the request a place, at first of no size, until it has been answered. */
export async function withPlace(c: Context<AppEnv>, answer: () => Promise<Response>): Promise<Response> {
  const place: Place = { owner: c.get("owner"), bytes: 0, waiting: false, seenAt: Date.now() };
  const renew = (): unknown => places.add(Object.assign(place, { seenAt: Date.now() }));
  const renewal = setInterval(renew, RENEW_MS);
  renew();
  c.set("place", place);
  try {
    return await answer();
  } finally {
    clearInterval(renewal);
    places.delete(place);
  }
}

/** Waits a little for room for a large body. Throws a 429 if none comes. */
export async function awaitRoom(c: Context<AppEnv>, bytes: number): Promise<void> {
  for (const deadline = Date.now() + ROOM_WAIT_MS; !takeRoom(c.get("place"), bytes); await scheduler.wait(POLL_MS)) {
    if (Date.now() > deadline) refuse("Too many large requests are in progress.");
  }
}

/** Lets a call that was not done in its first turn wait for more, holding `bytes`. Throws a 429 if it may not. */
export function joinQueue(c: Context<AppEnv>, bytes = 0): void {
  const place = c.get("place");
  const waiting = othersThan(place).filter((other) => other.waiting && other.owner === place.owner).length;
  if (!place.waiting && waiting >= OWNER_WAITING_CALLS + laneCount(c.env)) {
    refuse(`You have ${waiting} calls in progress, which is the limit. Jobs have no such queue.`);
  }
  if (!takeRoom(place, Math.max(bytes, place.bytes, SMALL_BYTES))) refuse("The calls in progress fill the memory.");
  place.waiting = true;
}
