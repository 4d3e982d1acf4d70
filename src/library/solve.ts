import { setImmediate as nextTurn } from "node:timers/promises";
import { IpogError } from "../../sdk/typescript/error.ts";
import type { OptimizationResult } from "../../sdk/typescript/generated/client.schemas.ts";
import { evaluateTrials, type Objective } from "../../sdk/typescript/objective.ts";
import { InputError } from "../model/input-error.ts";
import { finalResult, type Run, startRun } from "../run/index.ts";
import { faultsOf, parseRunRequest } from "../schema/index.ts";

/** About 5 ms. Where a run is sliced never changes its result. */
const SLICE_WORK = 5e6;
const TURN_MS = 20;
const PROGRESS_MS = 100;

export interface Controls {
  /** Aborting ends the run with the best so far and a null `stopReason`. Before any finite value, it rejects. */
  signal?: AbortSignal;
  /** Called with the result so far, at most ten times a second, and with the last. */
  onProgress?: (result: OptimizationResult) => void;
}

interface Caller {
  objective: Objective;
  concurrency: number;
}

export async function solve(request: unknown, controls: Controls, caller?: Caller): Promise<OptimizationResult> {
  const run = asTheServiceRefuses(() => {
    const parsed = parseRunRequest(request);
    if (parsed.problem.kind === "external" && !caller) {
      const message = "An external problem needs your function: in JavaScript, call optimize(fn, variables).";
      throw new InputError("invalid-request", "/problem/kind", message);
    }
    return startRun(parsed, "job");
  });
  await drive(run, controls, caller);
  const result = run.stopReason === null ? run.result() : asTheServiceRefuses(() => finalResult(run));
  if (!result) throw controls.signal?.reason;
  controls.onProgress?.(result);
  return result;
}

async function drive(run: Run, { signal, onProgress }: Controls, caller?: Caller): Promise<void> {
  let turnAt = performance.now();
  let reportedAt = turnAt;

  /** Lets timers and signals in. */
  async function pause(): Promise<boolean> {
    if (onProgress && performance.now() - reportedAt >= PROGRESS_MS) {
      const result = run.result();
      if (result) onProgress(result);
      reportedAt = performance.now();
    }
    await nextTurn();
    turnAt = performance.now();
    return !signal?.aborted;
  }
  const mayGoOn = (): boolean | Promise<boolean> => (performance.now() - turnAt < TURN_MS ? !signal?.aborted : pause());

  while (run.stopReason === null && (await mayGoOn())) {
    if (!(caller && run.waiting)) run.advance({ work: SLICE_WORK });
    else {
      await evaluateTrials(caller.objective, run.trials(), caller.concurrency, (id, value) => {
        run.tell(id, value);
        return mayGoOn();
      });
    }
  }
}

function asTheServiceRefuses<Value>(step: () => Value): Value {
  try {
    return step();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const detail = error.pointer ? `${error.pointer}: ${error.message}` : error.message;
    throw new IpogError({ code: error.code, detail, errors: faultsOf(error) });
  }
}
