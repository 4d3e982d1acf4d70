// All computation is cut into short turns, and this file decides whose turn is next. Owners share the time equally,
// an owner's queues share that owner's time equally, and within a queue the oldest goes first.
//
// The runtime can drop a request or reset an object without running its `finally`. So every place here lapses unless
// it is renewed. A place that lapses by mistake only changes the order.
import { within } from "../shared/calls.ts";
import { FairShare } from "./fair-share.ts";
import { rest } from "./rest.ts";

export const WORK_PER_MS = 1e6;
/** What a turn costs beyond its computation. */
const TURN_OVERHEAD = 2e5;
/** One request can wake another unless this flag is off, as it is under vitest. Waiters then look for themselves. */
const CAN_WAKE =
  typeof Cloudflare === "undefined" || Cloudflare.compatibilityFlags.handle_cross_request_promise_resolution;
/** How often a ticket is renewed. A waiter then also looks for a lane whose holder has vanished. */
const RENEW_MS = CAN_WAKE ? 250 : 2;
/** Thousands of jobs may wait, so in a long queue each renews more rarely: by this much for each other, up to a limit. */
const RENEW_MS_PER_WAITER = CAN_WAKE ? 25 : 0;
const LONGEST_RENEW_MS = 10_000;
/** A ticket lapses this long after it was due to be renewed, or was woken. */
const LEASE_MS = 1_000;
/** A run that moves to another lane has to be rebuilt there, so it counts there as younger by this much. */
const MOVE_PENALTY_MS = 2_000;
/** A busy thread rests after this much work. */
const WORK_BETWEEN_RESTS = 5e7;
const REST_MS = 5;

export interface Claim {
  owner: string;
  queue: string;
  /** When the work arrived; now by default. */
  since?: number;
  /** The lane of its last turn. */
  lane?: number;
  /** Gives up the place, by throwing the signal's reason. */
  signal?: AbortSignal;
}

export interface Turn {
  lane: number;
  /** Set it to the work units spent. Cloudflare's clock stands still during computation, so time alone cannot tell. */
  work: number;
}

interface Ticket extends Claim {
  since: number;
  lapsesAt: number;
  wake?: () => void;
}

function renew(ticket: Ticket, dueInMs: number): void {
  ticket.lapsesAt = Date.now() + dueInMs + LEASE_MS;
}

/** The timer also keeps the runtime from cancelling, as hung, a request that waits only for another request. */
async function sleep(ticket: Ticket, milliseconds: number): Promise<void> {
  renew(ticket, milliseconds);
  const woken = new Promise<void>((resolve) => {
    ticket.wake = resolve;
  });
  await within(milliseconds, woken);
}

function wake(ticket: Ticket | undefined): void {
  if (!ticket || !CAN_WAKE) return;
  ticket.lapsesAt = Math.min(ticket.lapsesAt, Date.now() + LEASE_MS);
  ticket.wake?.();
}

function arrivalFor(lane: number, ticket: Ticket): number {
  return ticket.since + ((ticket.lane ?? lane) === lane ? 0 : MOVE_PENALTY_MS);
}

/** Turns on a number of lanes, each of which computes one thing at a time. */
export class Turns {
  readonly #holders: (Ticket | null)[];
  readonly #waiting = new Set<Ticket>();
  readonly #owners = new FairShare();
  readonly #queues = new Map<string, FairShare>();
  readonly #rests: boolean;
  #workSinceRest = 0;
  #lastEndedAt = 0;

  /** `rests` is for a lane that is this thread, which also has requests to answer. */
  constructor({ lanes, rests }: { lanes: number; rests: boolean }) {
    this.#holders = Array.from({ length: lanes }, () => null);
    this.#rests = rests;
  }

  async take<Value>(claim: Claim, compute: (turn: Turn) => Value | Promise<Value>): Promise<Value> {
    const ticket: Ticket = { ...claim, since: claim.since ?? Date.now(), lapsesAt: 0 };
    // The runtime may drop the request straight after its signal, so the next in line must not wait for this ticket.
    const withdraw = (): void => {
      if (this.#waiting.delete(ticket)) this.#wakeNext();
      ticket.wake?.();
    };
    claim.signal?.addEventListener("abort", withdraw);
    try {
      return await this.#use(ticket, await this.#acquire(ticket), compute);
    } finally {
      claim.signal?.removeEventListener("abort", withdraw);
      if (this.#holders.includes(ticket)) this.#holders[this.#holders.indexOf(ticket)] = null;
      this.#wakeNext();
    }
  }

  async #acquire(ticket: Ticket): Promise<number> {
    for (;;) {
      ticket.signal?.throwIfAborted();
      renew(ticket, RENEW_MS);
      this.#waiting.add(ticket);
      const free = this.#freeLanes();
      const lane = free.find((candidate) => candidate === ticket.lane) ?? free[0];
      const next = lane === undefined ? undefined : this.#nextFor(lane);
      if (next === ticket) {
        this.#waiting.delete(ticket);
        this.#holders[lane] = ticket;
        this.#wakeNext();
        return lane;
      }
      wake(next);
      await sleep(ticket, Math.min(RENEW_MS + RENEW_MS_PER_WAITER * this.#waiting.size, LONGEST_RENEW_MS));
    }
  }

  async #use<Value>(ticket: Ticket, lane: number, compute: (turn: Turn) => Value | Promise<Value>): Promise<Value> {
    const charges = [this.#owners.begin(ticket.owner), this.#queuesOf(ticket.owner).begin(ticket.queue)];
    if (Date.now() - this.#lastEndedAt > REST_MS) this.#workSinceRest = 0;
    if (this.#rests && this.#workSinceRest >= WORK_BETWEEN_RESTS) {
      this.#workSinceRest = 0;
      await rest(REST_MS);
    }
    const turn = { lane, work: 0 };
    const began = Date.now();
    const renewal = setInterval(() => renew(ticket, RENEW_MS), RENEW_MS);
    try {
      return await compute(turn);
    } finally {
      clearInterval(renewal);
      this.#lastEndedAt = Date.now();
      const cost = TURN_OVERHEAD + Math.max(turn.work, (this.#lastEndedAt - began) * WORK_PER_MS);
      this.#workSinceRest += cost;
      for (const charge of charges) charge(cost);
    }
  }

  #freeLanes(): number[] {
    return this.#holders.flatMap((holder, lane) => (holder === null || holder.lapsesAt < Date.now() ? [lane] : []));
  }

  #wakeNext(): void {
    const [lane] = this.#freeLanes();
    if (lane !== undefined) wake(this.#nextFor(lane));
  }

  #nextFor(lane: number): Ticket | undefined {
    let next: Ticket | undefined;
    const now = Date.now();
    for (const ticket of this.#waiting) {
      if (ticket.lapsesAt < now) this.#waiting.delete(ticket);
      else if (next === undefined || this.#compare(ticket, next, lane) < 0) next = ticket;
    }
    return next;
  }

  #compare(a: Ticket, b: Ticket, lane: number): number {
    const byShare =
      a.owner === b.owner ? this.#compareQueues(a, b) : this.#owners.startOf(a.owner) - this.#owners.startOf(b.owner);
    return byShare || arrivalFor(lane, a) - arrivalFor(lane, b);
  }

  #compareQueues(a: Ticket, b: Ticket): number {
    if (a.queue === b.queue) return 0;
    const queues = this.#queuesOf(a.owner);
    return queues.startOf(a.queue) - queues.startOf(b.queue);
  }

  #queuesOf(owner: string): FairShare {
    const queues = this.#queues.get(owner) ?? new FairShare();
    this.#queues.set(owner, queues);
    return queues;
  }
}

/** The thread that all requests and objects of this isolate share. */
export const thisThread = new Turns({ lanes: 1, rests: true });
