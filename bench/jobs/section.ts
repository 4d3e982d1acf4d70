import { JobClient } from "../../test/support/jobs.ts";
import { freePort, type Server, type ServerOptions, startServer } from "../../test/support/server.ts";

export interface Finding {
  what: string;
  measured: string;
  /** The bound that it has to keep, in words, and whether it did. */
  goal?: [string, boolean];
}

export type Serve = <Value>(
  options: Pick<ServerOptions, "vars"> & { inspect?: boolean },
  work: (api: JobClient, server: Server, inspectorPort: number) => Promise<Value>,
) => Promise<Value>;

export interface Section {
  /** The page under docs/ that has its figures. */
  page: string;
  measure(serve: Serve): Promise<Finding[]>;
}

/** Gives each piece of work a fresh `npm start` with empty storage. */
export function servingOn(port: number | undefined): Serve {
  return async ({ vars, inspect }, work) => {
    const inspectorPort = port ? port + 1 : await freePort();
    const server = await startServer({ port, vars, flags: inspect ? ["--inspector-port", String(inspectorPort)] : [] });
    try {
      return await work(new JobClient(server), server, inspectorPort);
    } finally {
      await server.stop();
    }
  };
}

export async function timed<Value>(work: () => Promise<Value>): Promise<[milliseconds: number, Value]> {
  const began = performance.now();
  const value = await work();
  return [performance.now() - began, value];
}

export function allOf(what: string, count: number, total: number): Finding {
  return { what, measured: `${count} of ${total}`, goal: ["all", count === total] };
}
