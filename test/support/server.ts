// The real `npm start`, for end-to-end tests and benchmarks.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

const START_TIMEOUT_MS = 110_000;
const STOP_TIMEOUT_MS = 10_000;
const KEPT_OUTPUT = 1 << 20;

export interface ServerOptions {
  /** A free one by default. */
  port?: number;
  /** By default a temporary folder, which `stop` removes. */
  persistTo?: string;
  vars?: Record<string, string | number>;
  /** Further flags of `npm start`. */
  flags?: string[];
  /** Runs the server's script in place of `npm start`, which skips the install and the build. */
  prebuilt?: boolean;
  /** A command that is given the server's command as its last arguments. */
  wrapper?: string[];
}

export interface Server {
  readonly url: string;
  readonly port: number;
  readonly persistTo: string;
  /** Of `npm`, which leads the process group of all that it started. */
  readonly pid: number;
  /** The last megabyte printed. */
  output(): string;
  stop(): Promise<void>;
  /** SIGKILL to every process at once. The storage stays. */
  kill(): Promise<void>;
  /** Kills it, and starts it again on the same port and storage. */
  restart(): Promise<void>;
}

export async function freePort(): Promise<number> {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), "close");
  return port;
}

export async function startServer(options: ServerOptions = {}): Promise<Server> {
  const port = options.port ?? (await freePort());
  const persistTo = options.persistTo ?? mkdtempSync(join(tmpdir(), "ipog-"));
  const url = `http://127.0.0.1:${port}`;
  const vars = Object.entries(options.vars ?? {}).flatMap(([name, value]) => ["--var", `${name}:${value}`]);
  const start = options.prebuilt ? [process.execPath, "scripts/serve.ts"] : ["npm", "start", "--"];
  const flags = ["--port", String(port), "--persist-to", persistTo, ...vars, ...(options.flags ?? [])];
  const [command, ...args] = [...(options.wrapper ?? []), ...start, ...flags];
  let output = "";
  let pid = 0;
  let running = false;
  let closed: Promise<unknown> = Promise.resolve();

  function signal(name: NodeJS.Signals): void {
    try {
      if (running) process.kill(-pid, name);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "ESRCH") throw error;
    }
  }
  const killNow = (): void => signal("SIGKILL");

  async function kill(): Promise<void> {
    killNow();
    await closed;
  }

  async function launch(): Promise<void> {
    const cwd = join(import.meta.dirname, "../..");
    const child = spawn(command, args, { cwd, detached: true, stdio: ["ignore", "pipe", "pipe"] });
    pid = child.pid ?? Number.NaN;
    running = true;
    process.once("exit", killNow);
    closed = once(child, "close").finally(() => {
      running = false;
      process.off("exit", killNow);
    });
    for (const stream of [child.stdout, child.stderr]) {
      stream.setEncoding("utf8").on("data", (text: string) => {
        output = (output.length > 2 * KEPT_OUTPUT ? output.slice(-KEPT_OUTPUT) : output) + text;
      });
    }
    for (const deadline = Date.now() + START_TIMEOUT_MS; running && Date.now() < deadline; await sleep(100)) {
      const response = await fetch(`${url}/health`, { signal: AbortSignal.timeout(30_000) }).catch(() => null);
      await response?.body?.cancel();
      if (response) return;
    }
    await kill();
    throw new Error(`npm start did not come up:\n${output}`);
  }

  await launch();
  return {
    url,
    port,
    persistTo,
    get pid() {
      return pid;
    },
    output: () => output,
    kill,
    async restart() {
      await kill();
      await launch();
    },
    async stop() {
      signal("SIGTERM");
      await Promise.race([closed, sleep(STOP_TIMEOUT_MS, null, { ref: false })]);
      await kill();
      if (!options.persistTo) rmSync(persistTo, { recursive: true, force: true });
    },
  };
}

/** The ids of the server's workerd processes: the main one, and those that only compute. */
export function workerdProcesses({ pid }: Server): { main: number; compute: number[] } {
  const rows = execFileSync("ps", ["-e", "-ww", "-o", "pgid=,pid=,args="], { encoding: "utf8" }).split("\n");
  const own = rows
    .map((row) => row.trim().split(/\s+/))
    .filter((row) => Number(row[0]) === pid && row.includes("--binary"));
  const idsOf = (isMain: boolean): number[] =>
    own.filter((row) => row.includes("--directory-path") === isMain).map((row) => Number(row[1]));
  return { main: idsOf(true)[0], compute: idsOf(false) };
}
