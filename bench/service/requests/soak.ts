import { once } from "node:events";
import { Agent, type IncomingMessage, request } from "node:http";
import { KEYS, send } from "../../../test/support/calls.ts";
import type { Server } from "../../../test/support/server.ts";
import { allOf, type Finding, noneOf, type Settings, serve, timed } from "../section.ts";
import { type OpenApiDocument, type RandomRequest, RequestGenerator } from "./generator.ts";

const REQUESTS = 200_000;
const CALLERS = 8;
const STALL_MS = 30_000;
/** Beyond so many jobs and studies, the oldest is deleted. */
const LIVE_TASKS = 24;
const FAULTS_SHOWN = 20;

const agent = new Agent({ keepAlive: true });

interface Reply {
  /** 0 if there was no answer. */
  status: number;
  text: string;
  location?: string;
}

async function exchange({ port }: Server, { method, path, headers, body }: RandomRequest): Promise<Reply> {
  const sized = { ...headers, "Content-Length": body?.length ?? 0 };
  const call = request({
    host: "127.0.0.1",
    port,
    agent,
    method,
    path,
    headers: sized,
    signal: AbortSignal.timeout(STALL_MS),
  });
  try {
    const [response] = (await once(call.end(body), "response")) as [IncomingMessage];
    let text = "";
    for await (const chunk of response) {
      text += chunk;
      // A stream of events may rightly go on for good.
      if (response.headers["content-type"]?.startsWith("text/event-stream")) break;
    }
    return { status: response.statusCode ?? 0, text, location: response.headers.location };
  } catch (error) {
    return { status: 0, text: String(error) };
  }
}

/** A job's slice that threw is the same fault as a 500. */
function isServerFault({ status, text }: Reply): boolean {
  return status >= 500 || text.includes('"code":"slice-failed"');
}

function show(server: Server, { body, ...sent }: RandomRequest, { status, text }: Reply): void {
  const requestId = /"requestId":"(.*?)"/.exec(text)?.[1];
  const logged =
    requestId &&
    server
      .output()
      .split("\n")
      .find((line) => line.includes(requestId));
  console.error(JSON.stringify(sent), body?.toString().trim().slice(0, 3000) ?? "");
  console.error(`  gave ${status}: ${(logged ?? text.replace(/"result":.*"failure"/s, '"failure"')).slice(0, 1000)}`);
}

export function requests({ seed, scale }: Settings): Promise<Finding[]> {
  return serve({ vars: KEYS, workers: 2 }, async (_, server) => {
    const generator = new RequestGenerator((await send(server, "/openapi.json")).body as OpenApiDocument, seed, "ann");
    const total = Math.ceil(REQUESTS * scale);
    const live: string[] = [];
    const succeeded = new Set<string>();
    const counts = { sent: 0, accepted: 0, faults: 0, stalls: 0, slowest: 0 };

    async function keepCalling(): Promise<void> {
      while (counts.sent < total) {
        if (++counts.sent % 10_000 === 0) console.error(JSON.stringify(counts));
        const sent = generator.next(live);
        const [time, reply] = await timed(() => exchange(server, sent));
        const { status, location } = reply;
        counts.slowest = Math.max(counts.slowest, time);
        if (status === 0 || isServerFault(reply)) {
          counts[status === 0 ? "stalls" : "faults"]++;
          if (counts.stalls + counts.faults <= FAULTS_SHOWN) show(server, sent, reply);
        } else if (status < 300) {
          counts.accepted++;
          succeeded.add(sent.route);
        }
        if (status === 204 && live.includes(sent.path) && sent.method === "DELETE")
          live.splice(live.indexOf(sent.path), 1);
        if (location && !live.includes(location)) live.push(location);
        if (live.length > LIVE_TASKS) await send(server, String(live.shift()), { method: "DELETE" });
      }
    }

    await Promise.all(Array.from({ length: CALLERS }, keepCalling));
    agent.destroy();
    // No random path names an asset.
    const routes = generator.routes.filter(({ pattern }) => !pattern.startsWith("/assets/"));
    return [
      { what: "Requests, and those of them that were accepted", measured: `${total}, ${counts.accepted}` },
      allOf("Routes that accepted some", succeeded.size, routes.length),
      noneOf("Answers of 500 or above, or with a job whose slice threw", counts.faults),
      noneOf(`Requests with no answer in ${STALL_MS / 1000} s`, counts.stalls),
      { what: "The slowest answer", measured: `${counts.slowest.toFixed(0)} ms` },
    ];
  });
}
