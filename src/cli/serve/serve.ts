// `ipog serve` and `npm start`: the bundle that would be deployed, on workerd, with its Durable Objects on disk.
import { copyFileSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { isIPv6 } from "node:net";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { Failure } from "../failure.ts";
import { localConfig } from "./config.ts";
import type { ServeFlags } from "./flags.ts";
import { lockFolder } from "./folder-lock.ts";
import { startWorkerd } from "./workerd.ts";

const CONFIG = "wrangler.json";

/** The keys reach workerd in a folder that only this user can read, and that is gone once workerd has read it. */
async function withPrivateCopy<Value>(
  bundle: string,
  config: object,
  use: (configFile: string) => Promise<Value>,
): Promise<Value> {
  const folder = mkdtempSync(join(tmpdir(), "ipog-serve-"));
  try {
    for (const name of readdirSync(bundle)) copyFileSync(join(bundle, name), join(folder, name));
    writeFileSync(join(folder, CONFIG), JSON.stringify(config));
    return await use(join(folder, CONFIG));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Serves until it is told to stop. */
export async function serve(bundle: string, flags: ServeFlags): Promise<void> {
  // The title replaces the arguments, which may hold keys, in the list of processes.
  process.title = "ipog serve";
  const config = localConfig(JSON.parse(readFileSync(join(bundle, CONFIG), "utf8")), flags);
  const folder = resolve(flags.persistTo);
  mkdirSync(folder, { recursive: true });
  await lockFolder(folder);

  const host = isIPv6(flags.ip) ? `[${flags.ip}]` : flags.ip;
  const args = ["--socket-addr", `http=${host}:${flags.port}`, "--data-dir", join(folder, "do")];
  if (config.ratelimits) args.push("--experimental");
  if (flags.inspectorPort) args.push("--inspector-addr", `127.0.0.1:${flags.inspectorPort}`);
  const { port, ended } = await withPrivateCopy(bundle, config, async (configFile) => {
    const workerd = startWorkerd([configFile, ...args]);
    return { ...workerd, port: await workerd.port };
  });

  if (port !== null) console.log(`Ready on http://${host}:${port}`);
  if (await ended) return;
  throw new Failure(port === null ? `Could not serve on ${host}:${flags.port}.` : "workerd stopped unexpectedly.");
}
