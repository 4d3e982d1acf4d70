import { type ChildProcess, spawn } from "node:child_process";
import { createRequire } from "node:module";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { Failure } from "../failure.ts";

/** What workerd gets to finish its requests. Jobs lose nothing by a kill. */
const DRAIN_MS = 3000;

export interface Workerd {
  /** Null if it ended without listening. */
  port: Promise<number | null>;
  /** Whether it ended because it was asked to. */
  ended: Promise<boolean>;
}

function binaryPath(): string {
  try {
    return createRequire(import.meta.url)("workerd").default;
  } catch (error) {
    const cause = (error as Error).message.trim().split("\n")[0];
    throw new Failure(`Serving needs the optional dependency workerd; install ipog with it. ${cause}`);
  }
}

/**
 * SIGKILL to this process would leave workerd on the port. A shell therefore waits for the end of a pipe from this
 * process, and then kills it. Windows ends a process's children by itself.
 */
function tieToThisProcess(child: ChildProcess): void {
  if (process.platform === "win32" || child.pid === undefined) return;
  const script = `trap '' INT TERM HUP; read _; kill -9 ${child.pid}`;
  const guard = spawn("/bin/sh", ["-c", script], { stdio: ["pipe", "ignore", "ignore"] });
  child.once("exit", () => guard.kill("SIGKILL"));
}

async function listeningPort(control: Readable): Promise<number | null> {
  for await (const line of createInterface(control)) {
    const { event, port } = JSON.parse(line);
    if (event === "listen") return port;
  }
  return null;
}

/** Runs `workerd serve` for no longer than this process lives. */
export function startWorkerd(args: string[]): Workerd {
  const child = spawn(binaryPath(), ["serve", ...args, "--control-fd", "3"], { stdio: ["ignore", 1, 2, "pipe"] });
  tieToThisProcess(child);
  let stopping = false;
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) {
    process.on(signal, () => {
      stopping = true;
      child.kill("SIGTERM");
      setTimeout(() => child.kill("SIGKILL"), DRAIN_MS).unref();
    });
  }
  const ended = new Promise<boolean>((resolve, reject) => {
    // A terminal's Ctrl-C reaches workerd too, and perhaps first.
    child.once("error", reject).once("exit", (_, signal) => resolve(stopping || signal === "SIGINT"));
  });
  return { port: Promise.race([listeningPort(child.stdio[3] as Readable), ended.then(() => null)]), ended };
}
