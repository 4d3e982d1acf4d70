import { type ChildProcess, execFile, spawn } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { promisify } from "node:util";
import { Failure } from "../failure.ts";

/** What workerd gets to finish its requests. Jobs lose nothing by a kill. */
const DRAIN_MS = 3000;
const LARGEST_CONFIG_BYTES = 1e8;

export interface Workerd {
  /** The port of one of its sockets; null if it ended without listening there. */
  portOf(socket: string): Promise<number | null>;
  /** Whether it ended because it was asked to. */
  ended: Promise<boolean>;
  stop(): void;
}

function binaryPath(): string {
  try {
    return createRequire(import.meta.url)("workerd").default;
  } catch (error) {
    const cause = (error as Error).message.trim().split("\n")[0];
    throw new Failure(`Serving needs the optional dependency workerd; install ipog with it. ${cause}`);
  }
}

/** Packs a configuration and the bundle into bytes. A process started from them has the same code, however late. */
export async function compileConfig(text: string, bundle: string): Promise<Buffer> {
  const folder = mkdtempSync(join(tmpdir(), "ipog-serve-"));
  try {
    const file = join(folder, "config.capnp");
    writeFileSync(file, text);
    const args = ["compile", "--config-only", "--import-path", bundle, file];
    return (await promisify(execFile)(binaryPath(), args, { encoding: "buffer", maxBuffer: LARGEST_CONFIG_BYTES }))
      .stdout;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/**
 * SIGKILL to this process would leave workerd running. A shell therefore waits for the end of a pipe from this
 * process, and then kills it. Windows ends a process's children by itself.
 */
function tieToThisProcess(child: ChildProcess): void {
  if (process.platform === "win32" || child.pid === undefined) return;
  const script = `trap '' INT TERM HUP; read _; kill -9 ${child.pid}`;
  const guard = spawn("/bin/sh", ["-c", script], { stdio: ["pipe", "ignore", "ignore"] });
  child.once("exit", () => guard.kill("SIGKILL"));
}

/** Runs `workerd serve` on a compiled configuration, for no longer than this process lives. */
export function startWorkerd(config: Buffer, args: string[], env: Record<string, string> = {}): Workerd {
  const child = spawn(binaryPath(), ["serve", "--binary", "-", ...args, "--control-fd", "3"], {
    stdio: ["pipe", 1, 2, "pipe"],
    env: { ...process.env, ...env },
  });
  tieToThisProcess(child);
  // If it ends before it has read them, `ended` tells.
  child.stdin?.on("error", () => {}).end(config);
  let stopping = false;
  const ended = new Promise<boolean>((resolve, reject) => {
    // A terminal's Ctrl-C reaches workerd too, and perhaps first.
    child.once("error", reject).once("exit", (_, signal) => resolve(stopping || signal === "SIGINT"));
  });
  const control = createInterface(child.stdio[3] as Readable);
  return {
    ended,
    portOf: (name) =>
      new Promise((resolve, reject) => {
        control.on("line", (line) => {
          const { event, socket, port } = JSON.parse(line);
          if (event === "listen" && socket === name) resolve(port);
        });
        ended.then(() => resolve(null), reject);
      }),
    stop() {
      stopping = true;
      child.kill("SIGTERM");
      setTimeout(() => child.kill("SIGKILL"), DRAIN_MS).unref();
    },
  };
}
