import {
  createClient,
  type IpogClient,
  IpogError,
  type Job,
  type OptimizationResult,
} from "../../../sdk/typescript/index.ts";
import { resultOf } from "../../../sdk/typescript/jobs.ts";
import type { Controls } from "../../library/index.ts";
import type { RunRequest } from "../../run/index.ts";
import { Failure } from "../failure.ts";
import { note } from "./progress.ts";

/** About a minute, which sees a job through a restart of the service. */
const RETRIES = 8;
const ONE_TRY = { retry: { retries: 0 }, timeout: 30_000 };

function explain(error: unknown, url: string): unknown {
  if (error instanceof IpogError) {
    if (error.code !== "unauthorized") return error;
    return new Failure(`${error.message}\nThis command takes the key from the environment variable IPOG_API_KEY.`);
  }
  const { cause, message } = error as Error & { cause?: NodeJS.ErrnoException };
  return new Failure(`No answer from ${url}: ${cause?.message || cause?.code || message}`);
}

function connect(url: string): IpogClient {
  const apiKey = process.env.IPOG_API_KEY?.trim();
  if (!/^https?:\/\//i.test(url) || !URL.canParse(url)) throw new Failure("--url must be like http://127.0.0.1:8787.");
  if (apiKey && /[^!-~]/.test(apiKey)) throw new Failure("IPOG_API_KEY holds a space or a character outside ASCII.");
  return createClient({ url, apiKey, retries: RETRIES });
}

async function runJob(client: IpogClient, request: RunRequest, { signal, onProgress }: Controls): Promise<Job> {
  // A wrong address should fail at once, and not after every retry.
  await client.getHealth({}, { ...ONE_TRY, signal });
  const { id } = await client.createJob(request);
  note(`Job ${id}`);
  const report = ({ result }: Job): void => {
    if (result) onProgress?.(result);
  };
  try {
    return await client.waitForJob(id, { signal, onProgress: onProgress && report });
  } catch (error) {
    if (!signal?.aborted) throw error;
    // It may have ended in the meantime.
    return client.pauseJob({ id }, ONE_TRY).catch(() => client.getJob({ id }, ONE_TRY));
  }
}

/** Runs the request as a job. Aborting pauses the job, and gives its result so far. */
export async function solveRemotely(url: string, request: RunRequest, controls: Controls): Promise<OptimizationResult> {
  const job = await runJob(connect(url), request, controls).catch((error) => {
    throw error === controls.signal?.reason ? error : explain(error, url);
  });
  const { id, status, result, failure } = job;
  if (status === "paused") note(`The job is paused. To go on: POST /v1/jobs/${id}/resume`);
  else if (status !== "completed" && result) note(failure?.detail ?? `The job is ${status}.`);
  return result ?? resultOf(job);
}
