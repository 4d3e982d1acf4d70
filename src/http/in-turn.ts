// How a route computes without holding the thread: in the turns of src/jobs/compute/turns.ts.
import type { Context } from "hono";
import { buildProblem } from "../evaluate/problem.ts";
import { restingAfter } from "../jobs/compute/rest.ts";
import { type Claim, type Turn, thisThread, WORK_PER_MS } from "../jobs/compute/turns.ts";
import { type Run, type RunRequest, startRun } from "../run/index.ts";
import type { AppEnv } from "./env.ts";

/** A call that needs no more than this is answered in its first turn, and never joins the queue. */
export const FIRST_TURN_WORK = 1e7;
export const TURN_WORK = 1e8;

/** A computation that pauses after each short step, and yields the work units that the step cost. */
export type Steps<Value> = Generator<number, Value>;

export function claimOf(c: Context<AppEnv>, queue: string): Claim {
  return { owner: c.get("owner"), queue, since: c.get("arrivedAt"), signal: c.req.raw.signal };
}

/** Checks of input have a queue of their own, so that a fault is reported without waiting for anyone's runs. */
export function checkInTurn<Value>(c: Context<AppEnv>, check: (turn: Turn) => Value | Promise<Value>): Promise<Value> {
  return thisThread.take(claimOf(c, "checks"), check);
}

/** `startRun` in two steps, either of which may be long. Call it in a turn. */
export async function startInSteps(request: RunRequest, scope: "request" | "job"): Promise<Run> {
  const problem = await restingAfter(() => buildProblem(request.problem));
  return restingAfter(() => startRun(request, scope, problem));
}

export async function stepInTurns<Value>(c: Context<AppEnv>, queue: string, steps: Steps<Value>): Promise<Value> {
  for (;;) {
    const last = await thisThread.take(claimOf(c, queue), (turn) => {
      for (const deadline = Date.now() + TURN_WORK / WORK_PER_MS; ; ) {
        const step = steps.next();
        if (step.done) return step;
        turn.work += step.value;
        if (turn.work >= TURN_WORK || Date.now() >= deadline) return step;
      }
    });
    if (last.done) return last.value;
  }
}

/** Keeps the request alive if its caller hangs up, so that it sees its signal and gives back its turn at once. */
export function evenIfAbandoned<Value>(c: Context<AppEnv>, work: Promise<Value>): Promise<Value> {
  c.executionCtx.waitUntil(work.catch(() => null));
  return work;
}
