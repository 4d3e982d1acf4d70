import { IpogError } from "./error.ts";
import type { Job, OptimizationResult, Study } from "./generated/client.schemas.ts";

const PROGRESS_SECONDS = 0.5;
const LONGEST_WAIT_SECONDS = 30;

export interface WaitOptions<State> {
  /** Called about twice a second, and with the last state. */
  onProgress?: (state: State) => void;
  /** Aborting rejects with the signal's reason, and leaves the job or study on the service. */
  signal?: AbortSignal;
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
