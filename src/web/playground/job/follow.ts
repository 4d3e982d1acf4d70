// Follows a job's server-sent events with fetch, since EventSource cannot send a key.
import type { JobView } from "../../../schema/job.ts";
import { asCallError, send } from "../api.ts";

const FIRST_RETRY_MS = 500;
const LAST_RETRY_MS = 8000;

export interface Follower {
  onJob(job: JobView): void;
  onTrouble(message: string): void;
}

/** The page's address for the job. */
export function jobLink(id: string): string {
  return `#${new URLSearchParams({ job: id })}`;
}

export function jobPath(id: string, action: string): string {
  return `/v1/jobs/${encodeURIComponent(id)}/${action}`;
}

/** The service writes each event's data on one line. */
async function* jobsIn({ body }: Response): AsyncGenerator<JobView> {
  if (!body) return;
  const reader = body.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let read = await reader.read(); !read.done; read = await reader.read()) {
    const lines = (rest + read.value).split("\n");
    rest = lines.pop() ?? "";
    // Each event is the whole job, so only the newest matters.
    const data = lines.findLast((line) => line.startsWith("data:"));
    if (data) yield JSON.parse(data.slice("data:".length));
  }
}

/** Until the job ends, the service refuses, or `signal` aborts. A broken stream is opened again. */
export async function followJob(id: string, signal: AbortSignal, { onJob, onTrouble }: Follower): Promise<void> {
  for (let waitMs = FIRST_RETRY_MS; !signal.aborted; waitMs = Math.min(2 * waitMs, LAST_RETRY_MS)) {
    try {
      for await (const job of jobsIn(await send(jobPath(id, "events"), undefined, signal))) {
        signal.throwIfAborted();
        onJob(job);
        if (["completed", "cancelled", "failed"].includes(job.status)) return;
        waitMs = FIRST_RETRY_MS;
      }
    } catch (error) {
      if (signal.aborted) return;
      const { isPassing, message } = asCallError(error);
      onTrouble(isPassing ? `${message} Trying again; the job is not lost.` : message);
      if (!isPassing) return;
    }
    await new Promise((resolve) => setTimeout(resolve, waitMs));
  }
}
