import { IpogError } from "../../sdk/typescript/error.ts";
import type { NamedValues, OptimizationResult, Trial } from "../../sdk/typescript/generated/client.schemas.ts";
import { type Interruption, markError, markResult, signalToGoOn } from "../../sdk/typescript/interruption.ts";
import { evaluateTrials, type Objective } from "../../sdk/typescript/objective.ts";
import type { ResultWith } from "../../sdk/typescript/values.ts";
import { InputError } from "../model/input-error.ts";
import { finalResult, type Run, startRun } from "../run/index.ts";
import { faultsOf, parseRunRequest } from "../schema/index.ts";
import { nextTurn } from "./next-turn.ts";

/** About 5 ms. Where a run is sliced never changes its result. */
const SLICE_WORK = 5e6;
const TURN_MS = 20;
const PROGRESS_MS = 100;

export interface Controls<Values = NamedValues> {
  /** Aborting ends the run with the best so far and a null `stopReason`. Before any finite value, it rejects. */
  signal?: AbortSignal;
  /** Called with the result so far, at most ten times a second, and with the last. */
  onProgress?: (result: ResultWith<Values>) => void;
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
  return finish(run, controls, caller);
}

/** The package's `NamedValues` names only numbers and lists; `ValuesOf` adds the types of the rest. */
function resultSoFar(run: Run): OptimizationResult | null {
  return run.result() as OptimizationResult | null;
}

async function finish(run: Run, controls: Controls, caller?: Caller): Promise<OptimizationResult> {
  await drive(run, controls, caller).catch((error) => {
    throw markError(error, interruptionAt(run, controls, caller));
  });
  const result =
    run.stopReason === null
      ? abortedResult(interruptionAt(run, controls, caller), controls.signal)
      : (asTheServiceRefuses(() => finalResult(run)) as OptimizationResult);
  controls.onProgress?.(result);
  return result;
}

function abortedResult(interruption: Interruption, signal?: AbortSignal): OptimizationResult {
  if (!interruption.result) throw markError(signal?.reason, interruption);
  markResult(interruption.result, interruption);
  return interruption.result;
}

function interruptionAt(run: Run, controls: Controls, caller?: Caller): Interruption {
  let resumed = false;
  return {
    result: resultSoFar(run),
    async resume(changes = {}) {
      // Two calls would drive one run, and evaluate the same trials.
      if (resumed) throw new Error("This search has been resumed already. Use the outcome of that call.");
      resumed = true;
      const signal = signalToGoOn(controls.signal, changes);
      return finish(
        run,
        { ...controls, signal },
        caller && { ...caller, objective: changes.objective ?? caller.objective },
      );
    },
  };
}

async function drive(run: Run, { signal, onProgress }: Controls, caller?: Caller): Promise<void> {
  let turnAt = performance.now();
  let reportedAt = turnAt;

  /** Lets timers and signals in. */
  async function pause(): Promise<boolean> {
    if (onProgress && performance.now() - reportedAt >= PROGRESS_MS) {
      const result = resultSoFar(run);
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
      // The client's type for `variables` is the released one, which knows neither matrices nor texts.
      await evaluateTrials(
        caller.objective,
        run.trials() as Trial[],
        caller.concurrency,
        ({ id, value, constraints }) => {
          run.tell(id, value, constraints);
          return mayGoOn();
        },
      );
    }
  }
}

/** Turns a fault of the input into the error that a client would get. */
export function asTheServiceRefuses<Value>(step: () => Value): Value {
  try {
    return step();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const detail = error.pointer ? `${error.pointer}: ${error.message}` : error.message;
    throw new IpogError({ code: error.code, detail, errors: faultsOf(error) });
  }
}
