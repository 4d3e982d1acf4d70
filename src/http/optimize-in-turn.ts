// A call to /v1/optimize is checked and begun in one short turn. If that does not finish it, it goes on as a job does,
// slice by slice on any lane, but with its checkpoint in memory. While it waits it holds only text and bytes.
import type { Context } from "hono";
import { computeOnLane, laneTurns } from "../jobs/compute/lanes.ts";
import { keepRun, newHandle, takeRun } from "../jobs/compute/live-runs.ts";
import { restingAfter } from "../jobs/compute/rest.ts";
import { type RunState, stateOf } from "../jobs/compute/slice.ts";
import { exactJson } from "../jobs/shared/exact-json.ts";
import { InputError } from "../model/input-error.ts";
import type { RunRequest } from "../run/index.ts";
import { joinQueue } from "./backlog.ts";
import type { AppEnv } from "./env.ts";
import { checkInTurn, claimOf, FIRST_TURN_WORK, startInSteps, TURN_WORK } from "./in-turn.ts";

/** Each of a call's early slices has its own queue, so that a short call overtakes the long ones of the same owner. */
const EARLY_SLICE_WORK = [2e7, 5e7, TURN_WORK];

interface Call {
  /** As JSON. */
  problem: string;
  state: RunState;
}

async function begin(c: Context<AppEnv>, request: RunRequest): Promise<Call> {
  const run = await startInSteps(request, "request");
  await restingAfter(() => run.advance({ work: FIRST_TURN_WORK }));
  const state = stateOf(run, newHandle(), "request");
  if (run.stopReason !== null) return { problem: "", state };
  if (!c.env.COMPUTE_0) keepRun(state.handle, run, state.checkpoint.length);
  return { problem: exactJson(request.problem), state };
}

async function finish(c: Context<AppEnv>, { problem, state }: Call): Promise<string> {
  let lane: number | undefined;
  try {
    for (let slices = 0; state.progress.status === "running"; slices++) {
      const isEarly = slices < EARLY_SLICE_WORK.length;
      // A call that is well under way is not refused, even if its checkpoint grows.
      if (isEarly) joinQueue(c, problem.length + state.checkpoint.length);
      const { handle, checkpoint } = state;
      const order = { handle, work: isEarly ? EARLY_SLICE_WORK[slices] : TURN_WORK, scope: "request" } as const;
      const request = { owner: c.get("owner"), order, load: () => ({ problem, checkpoint }) };
      const claim = { ...claimOf(c, isEarly ? `slice ${slices}` : "long calls"), lane };
      state = await laneTurns(c.env).take(claim, async (turn) => {
        lane = turn.lane;
        const outcome = await computeOnLane(c.env, lane, request);
        turn.work = outcome.work;
        return outcome;
      });
    }
  } finally {
    takeRun(state.handle);
  }
  const { failure } = state.progress;
  if (failure) throw new InputError("no-finite-value", "/problem", failure.detail);
  return state.result;
}

/** The result as JSON. It is not `async`, because a suspended function would keep the parsed request in memory. */
export function optimizeInTurn(c: Context<AppEnv>, request: RunRequest): Promise<string> {
  const begun = checkInTurn(c, async (turn) => {
    const call = await begin(c, request);
    if (call.state.progress.status === "running") turn.work = FIRST_TURN_WORK;
    return call;
  });
  return begun.then((call) => finish(c, call));
}
