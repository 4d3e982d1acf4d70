// A function that runs here, as a job on a service that asks for its values.
import type { Api } from "./api.ts";
import type { Job, OptimizationResult, TrialResult } from "./generated/client.schemas.ts";
import { markError, signalToGoOn } from "./interruption.ts";
import { resultOf, type WaitOptions } from "./jobs.ts";
import {
  type Bounds,
  concurrencyOf,
  evaluateTrials,
  externalRequest,
  type Objective,
  type ObjectiveSettings,
} from "./objective.ts";

/** A slow objective's values are told as they come, so that a crash loses few. */
const TELL_EVERY_MS = 1000;
/** The caller is waiting for an error, which a service that is down must not hold up. */
const ONE_SHORT_TRY = { retry: { retries: 0 }, timeout: 5000 };

export interface MinimizeOptions<State = Job> extends ObjectiveSettings, WaitOptions<State> {
  /** Any unique text. A later call with the same key and arguments goes on with the same job. */
  idempotencyKey?: string;
}

interface Search extends WaitOptions<Job> {
  job: { id: string; idempotencyKey: string };
  objective: Objective;
  concurrency: number;
  /** Values that the service may not have yet. */
  untold: TrialResult[];
}

/** `crypto.randomUUID` is missing from a page served over plain HTTP. */
function randomKey(): string {
  return crypto.getRandomValues(new Uint32Array(4)).join("-");
}

export async function minimize(
  api: Api,
  objective: Objective,
  bounds: Bounds,
  { onProgress, signal, idempotencyKey = randomKey(), ...settings }: MinimizeOptions = {},
): Promise<OptimizationResult> {
  const { id } = await api.createJob(externalRequest(bounds, settings), { signal, idempotencyKey });
  const concurrency = concurrencyOf(settings);
  return finish(api, { job: { id, idempotencyKey }, objective, concurrency, untold: [], onProgress, signal });
}

async function finish(api: Api, search: Search): Promise<OptimizationResult> {
  const { job, objective, signal } = search;
  const ended = await answerTrials(api, search).catch(async (error) => {
    const latest = await api.getJob({ id: job.id }, ONE_SHORT_TRY).catch(() => null);
    throw markError(error, {
      result: latest?.result ?? null,
      job,
      resume: (changes = {}) =>
        finish(api, { ...search, objective: changes.objective ?? objective, signal: signalToGoOn(signal, changes) }),
    });
  });
  return resultOf(ended);
}

/** Gives the job once it has ended. */
async function answerTrials(api: Api, search: Search): Promise<Job> {
  const { objective, concurrency, untold, onProgress, signal } = search;
  const { id } = search.job;
  let toldAt = Date.now();

  async function tell(ask?: true): Promise<Job | undefined> {
    toldAt = Date.now();
    if (untold.length === 0) return;
    const results = untold.splice(0);
    const job = await api.tell({ id, results, ask }).catch((error) => {
      untold.push(...results);
      throw error;
    });
    onProgress?.(job);
    return job;
  }

  async function take(result: TrialResult): Promise<boolean> {
    untold.push(result);
    if (Date.now() - toldAt >= TELL_EVERY_MS) await tell();
    return !signal?.aborted;
  }

  for (;;) {
    const told = await tell(true);
    signal?.throwIfAborted();
    // An earlier release of the service gives no trials with a tell.
    const { trials = [], status } = told?.trials ? told : await api.ask({ id }, { signal });
    if (status !== "running" && status !== "waiting") return api.getJob({ id }, { signal });
    await evaluateTrials(objective, trials, concurrency, take).catch(async (error) => {
      // The first error is the one to report. Values that cannot be told now are told on resuming.
      await tell().catch(() => {});
      throw error;
    });
  }
}
