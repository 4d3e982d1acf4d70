import { JobClient } from "../../test/support/jobs.ts";
import { freePort, type Server, type ServerOptions, startServer } from "../../test/support/server.ts";

export interface Finding {
  what: string;
  measured: string;
  /** The bound that it has to keep, in words, and whether it did. */
  goal?: [string, boolean];
}

export interface Settings {
  /** Of the random requests and kills. */
  seed: string;
  /** The share of the soak to run; 1 is all of it. */
  scale: number;
}

export type Section = (settings: Settings) => Promise<Finding[]>;

interface ServeOptions extends Pick<ServerOptions, "vars"> {
  /** The server's default when absent. */
  workers?: number;
  inspect?: boolean;
}

/** Gives a piece of work a fresh server with empty storage. */
export async function serve<Value>(
  { vars, workers, inspect }: ServeOptions,
  work: (api: JobClient, server: Server, inspectorPort: number) => Promise<Value>,
): Promise<Value> {
  const inspectorPort = await freePort();
  const flags = [...(workers ? ["--workers", workers] : []), ...(inspect ? ["--inspector-port", inspectorPort] : [])];
  const server = await startServer({ vars, flags: flags.map(String), prebuilt: true });
  try {
    return await work(new JobClient(server), server, inspectorPort);
  } finally {
    await server.stop();
  }
}

export async function timed<Value>(work: () => Promise<Value>): Promise<[milliseconds: number, Value]> {
  const began = performance.now();
  const value = await work();
  return [performance.now() - began, value];
}

export function allOf(what: string, count: number, total: number): Finding {
  return { what, measured: `${count} of ${total}`, goal: ["all", count === total] };
}

export function noneOf(what: string, count: number): Finding {
  return { what, measured: String(count), goal: ["none", count === 0] };
}

export function under(what: string, milliseconds: number, limit: number): Finding {
  return { what, measured: `${milliseconds.toFixed(0)} ms`, goal: [`under ${limit} ms`, milliseconds < limit] };
}
