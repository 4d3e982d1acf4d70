import { WorkerEntrypoint } from "cloudflare:workers";
import type { JobsEnv } from "./env.ts";
import { reach } from "./reach.ts";

/**
 * Reached only by `ipog serve --repair`, as /Job/ID or /Study/ID with the id of each stored object. A task is the only
 * source of truth about itself, so checking it restores its alarm and its entry in its owner's list.
 */
export class Repair extends WorkerEntrypoint<JobsEnv> {
  override async fetch(request: Request): Promise<Response> {
    const [, className, id] = new URL(request.url).pathname.split("/");
    const objects = className === "Job" ? this.env.JOBS : this.env.STUDIES;
    const reply = await reach(this.env, async () => ({ value: await objects.get(objects.idFromString(id)).check() }));
    if ("refusal" in reply) return new Response("damaged");
    return new Response(reply.value ? "whole" : "empty");
  }
}
