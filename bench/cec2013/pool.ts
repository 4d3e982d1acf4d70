import { once } from "node:events";
import { Worker } from "node:worker_threads";
import type { Cache } from "./cache.ts";
import type { Task } from "./protocol.ts";

const PROGRESS_INTERVAL_MS = process.stderr.isTTY ? 500 : 30_000;

/** A run has 10,000·D evaluations, and each costs roughly in proportion to D. */
function effortOf({ dimension }: Task): number {
  return dimension ** 2;
}

/** Performs the tasks in order on several threads, and caches each as it ends. After `stop`, no more begin. */
export async function performAll(tasks: Task[], threads: number, cache: Cache, stop: AbortSignal): Promise<void> {
  const start = Date.now();
  const effort = tasks.reduce((sum, task) => sum + effortOf(task), 0);
  let [begun, ended, effortSpent, shownAt] = [0, 0, 0, start];

  function showProgress({ configuration, dimension, seed }: Task): void {
    if (Date.now() - shownAt < PROGRESS_INTERVAL_MS) return;
    shownAt = Date.now();
    const minutes = Math.ceil(((shownAt - start) / 60_000) * (effort / effortSpent - 1));
    const line = `${ended} of ${tasks.length} runs, about ${minutes} min left: ${configuration.name}, D = ${dimension}, seed ${seed}`;
    process.stderr.write(process.stderr.isTTY ? `${line}\x1b[K\r` : `${line}\n`);
  }

  async function work(): Promise<void> {
    const worker = new Worker(new URL("worker.ts", import.meta.url));
    while (begun < tasks.length && !stop.aborted) {
      const task = tasks[begun++];
      worker.postMessage(task);
      const [outcome] = await once(worker, "message");
      cache.add(task.configuration.name, task.dimension, outcome);
      ended++;
      effortSpent += effortOf(task);
      showProgress(task);
    }
    await worker.terminate();
  }

  await Promise.all(Array.from({ length: Math.min(threads, tasks.length) }, work));
  console.error(`\n${ended} of ${tasks.length} runs in ${Math.round((Date.now() - start) / 1000)} s.`);
}
