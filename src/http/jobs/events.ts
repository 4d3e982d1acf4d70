import { OpenAPIHono } from "@hono/zod-openapi";
import { type SSEStreamingApi, streamSSE } from "hono/streaming";
import { z } from "zod";
import type { Snapshot } from "../../jobs/contracts.ts";
import { hasEnded } from "../../jobs/job/record.ts";
import type { Reply } from "../../jobs/reply.ts";
import type { Watch } from "../../jobs/shared/record.ts";
import type { AppEnv } from "../env.ts";
import { addRoute } from "../route.ts";
import { ONE_JOB, readJob } from "./job-route.ts";
import { taskOf, valueFrom } from "./objects.ts";

/** A request may make only so many calls, so a stream ends after these, and its client reconnects. */
const READS = 900;
const KEEP_ALIVE_MS = 15_000;

/** Ten events a second at first, and one in five seconds after ten minutes. */
function intervalMs(reads: number): number {
  return Math.min(100 + 20 * reads, 5_000);
}

async function follow(
  stream: SSEStreamingApi,
  first: Snapshot,
  lastSeen: number,
  read: (watch: Watch) => Promise<Reply<Snapshot>>,
): Promise<void> {
  let { job, revision } = first;
  let sent = lastSeen;
  for (let reads = 0; reads < READS && !stream.aborted; reads++) {
    const ended = hasEnded(job.status);
    if (revision === sent) await stream.write(": no change\n\n");
    else await stream.writeSSE({ id: String(revision), event: ended ? "done" : "progress", data: JSON.stringify(job) });
    if (ended) return;
    sent = revision;
    const watch = job.status === "running" ? { waitMs: intervalMs(reads) } : { waitMs: KEEP_ALIVE_MS, after: revision };
    const reply = await read(watch);
    if ("refusal" in reply) return;
    ({ job, revision } = reply.value);
  }
}

export const eventRoutes = new OpenAPIHono<AppEnv>();

addRoute(
  eventRoutes,
  {
    ...ONE_JOB,
    method: "get",
    path: "/v1/jobs/{id}/events",
    operationId: "streamJobEvents",
    summary: "Follow a job as server-sent events",
    description:
      "Each event's data is the whole job as JSON. Events are named `progress`, and the last is `done`. If the stream ends before that, connect again.",
    headers: z.object({
      "Last-Event-ID": z.string().optional().meta({ description: "The id of the last event that you received." }),
    }),
    responses: {
      200: { description: "The events.", content: { "text/event-stream": { schema: z.string() } } },
      204: { description: "The job has ended, and you have its last event." },
    },
    errors: ["not-found"],
  },
  async (c, { params }) => {
    const task = await taskOf(c, "job", params.id);
    const read = (watch?: Watch): Promise<Reply<Snapshot>> => readJob(c, task, watch);
    const first = valueFrom(await read());
    const lastSeen = Number(c.req.header("Last-Event-ID"));
    if (hasEnded(first.job.status) && lastSeen >= first.revision) return c.body(null, 204);
    return streamSSE(c, (stream) => follow(stream, first, lastSeen, read));
  },
);
