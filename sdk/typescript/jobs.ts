import type { Api } from "./api.ts";
import { IpogError } from "./error.ts";
import type { Job, OptimizationResult, Study, TrialResult } from "./generated/client.schemas.ts";
import { type Bounds, evaluateTrials, externalRequest, type Objective, type ObjectiveSettings } from "./objective.ts";

const PROGRESS_SECONDS = 0.5;
const LONGEST_WAIT_SECONDS = 30;
/** A slow objective's values are told as they come, so that a crash loses few. */
const TELL_EVERY_MS = 1000;

export interface WaitOptions<State> {
  /** Called about twice a second, and with the last state. */
  onProgress?: (state: State) => void;
  /** Aborting rejects with the signal's reason, and leaves the job or study on the service. */
  signal?: AbortSignal;
}

export interface MinimizeOptions extends ObjectiveSettings, WaitOptions<Job> {
  /** Any unique text. A later call with the same key and arguments goes on with the same job. */
  idempotencyKey?: string;
}

/** Reads a job or a study for as long as it is `running`. */
export async function waitFor<State extends Job | Study>(
  read: (query: { id: string; wait: number }, init: RequestInit) => Promise<State>,
  id: string,
  { onProgress, signal }: WaitOptions<State> = {},
): Promise<State> {
  const wait = onProgress ? PROGRESS_SECONDS : LONGEST_WAIT_SECONDS;
  for (;;) {
    const state = await read({ id, wait }, { signal });
    onProgress?.(state);
    if (state.status !== "running") return state;
  }
}

/** Throws unless the job has completed. */
export function resultOf({ id, status, result, failure }: Job): OptimizationResult {
  if (status === "completed" && result) return result;
  if (!failure) throw new IpogError({ code: "wrong-state", detail: `Job ${id} is ${status}.` });
  throw new IpogError({
    code: failure.code === "no-finite-value" ? failure.code : "internal-error",
    detail: failure.detail,
  });
}

export async function minimize(
  api: Api,
  objective: Objective,
  bounds: Bounds,
  { onProgress, signal, idempotencyKey, ...settings }: MinimizeOptions = {},
): Promise<OptimizationResult> {
  const { id } = await api.createJob(externalRequest(bounds, settings), { signal, idempotencyKey });
  const untold: TrialResult[] = [];
  let toldAt = Date.now();

  async function tell(): Promise<void> {
    toldAt = Date.now();
    if (untold.length === 0) return;
    const job = await api.tell({ id, results: untold.splice(0) });
    onProgress?.(job);
  }

  async function take(trial: number, value: number | null): Promise<boolean> {
    untold.push({ id: trial, value });
    if (Date.now() - toldAt >= TELL_EVERY_MS) await tell();
    return !signal?.aborted;
  }

  for (;;) {
    const { trials, status } = await api.ask({ id }, { signal });
    if (status !== "running" && status !== "waiting") return resultOf(await api.getJob({ id }, { signal }));
    await evaluateTrials(objective, trials, settings.concurrency ?? 1, take).finally(tell);
  }
}
