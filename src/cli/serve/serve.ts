// `ipog serve` and `npm start`: the bundle that would be deployed, on workerd, with its Durable Objects on disk.
// One main workerd answers requests and holds all storage. With several workers, further ones compute its slices.
import { randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { isIPv6 } from "node:net";
import { join, resolve } from "node:path";
import { Failure } from "../failure.ts";
import { startComputeProcess } from "./compute-process.ts";
import { localConfig } from "./config.ts";
import { startDiskService } from "./disk-service.ts";
import type { ServeFlags } from "./flags.ts";
import { lockFolder } from "./folder-lock.ts";
import { openRelay } from "./relay.ts";
import { StateFolder } from "./state-folder.ts";
import { compileConfig, startWorkerd, type Workerd } from "./workerd.ts";
import { computeConfig, mainConfig, settingsEnvironment, type Wiring } from "./workerd-config.ts";

async function startComputeProcesses(wiring: Wiring): Promise<number[]> {
  if (wiring.computeProcesses === 0) return [];
  const config = await compileConfig(computeConfig(wiring), wiring.bundle);
  return Promise.all(Array.from({ length: wiring.computeProcesses }, () => startComputeProcess(config)));
}

async function startMain(wiring: Wiring, folder: StateFolder, { inspectorPort }: ServeFlags): Promise<Workerd> {
  const [config, diskPort, computePorts] = await Promise.all([
    compileConfig(mainConfig(wiring), wiring.bundle),
    startDiskService(folder, wiring.secret),
    startComputeProcesses(wiring),
  ]);
  const args = [
    ...["--socket-addr", "http=127.0.0.1:0", "--directory-path", `storage=${folder.objects}`],
    ...["--external-addr", `disk=127.0.0.1:${diskPort}`],
    ...computePorts.flatMap((port, k) => ["--external-addr", `compute-${k}=127.0.0.1:${port}`]),
    ...(wiring.rateLimit ? ["--experimental"] : []),
    ...(inspectorPort ? ["--inspector-addr", `127.0.0.1:${inspectorPort}`] : []),
  ];
  return startWorkerd(config, args, settingsEnvironment(wiring.worker));
}

/** Has every job and study set its alarm again and report to its owner; see src/jobs/repair.ts. */
async function repair(folder: StateFolder, port: number): Promise<void> {
  const counts: Record<string, number> = { whole: 0, damaged: 0 };
  for (const className of ["Job", "Study"] as const) {
    for (const id of folder.idsOf(className)) {
      const state = await (await fetch(`http://127.0.0.1:${port}/${className}/${id}`)).text();
      if (state in counts) counts[state]++;
    }
  }
  console.log(`Repaired: ${counts.whole} jobs and studies are whole, and ${counts.damaged} cannot be read.`);
}

/** Serves until it is told to stop, and then ends this process. */
export async function serve(bundle: string, flags: ServeFlags): Promise<never> {
  // The title replaces the arguments, which may hold keys, in the list of processes.
  process.title = "ipog serve";
  const worker = localConfig(JSON.parse(readFileSync(join(bundle, "wrangler.json"), "utf8")), flags);
  const folder = new StateFolder(resolve(flags.persistTo));
  await lockFolder(folder.path);
  // It has to start on a full disk, so that jobs can be deleted.
  if (folder.trouble()) folder.drawOnReserve();
  if (flags.repair) folder.removeRebuildable();

  const host = isIPv6(flags.ip) ? `[${flags.ip}]` : flags.ip;
  const relay = await openRelay(host, flags.port);
  const computeProcesses = flags.workers > 1 ? flags.workers : 0;
  const { rateLimit } = flags;
  const wiring = { bundle, worker, computeProcesses, rateLimit, repair: flags.repair, secret: randomUUID() };
  const main = await startMain(wiring, folder, flags);
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) {
    process.on(signal, () => {
      relay.close();
      main.stop();
    });
  }

  const [port, repairPort] = await Promise.all([main.portOf("http"), flags.repair && main.portOf("repair")]);
  if (repairPort) await repair(folder, repairPort);
  if (port !== null) {
    relay.forwardTo(port);
    console.log(`Ready on http://${host}:${relay.port}`);
  }
  if (await main.ended) process.exit(0);
  throw new Failure(port === null ? folder.explainFailedStart() : `workerd stopped unexpectedly. ${folder.trouble()}`);
}
