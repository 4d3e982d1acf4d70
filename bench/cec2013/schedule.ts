import { CEC2013_FUNCTIONS } from "../../src/evaluate/cec2013/catalogue.ts";
import type { Cache } from "./cache.ts";
import type { Configuration } from "./configurations.ts";
import { FIRST_SEED, type Task } from "./protocol.ts";

/** The runs that the cache lacks, sweep by sweep, with every configuration and dimension advancing in step. */
export function pendingTasks(
  cache: Cache,
  configurations: readonly Configuration[],
  runsByDimension: ReadonlyMap<number, number>,
): Task[] {
  const placed: { progress: number; task: Task }[] = [];
  for (const [dimension, runs] of runsByDimension) {
    for (const configuration of configurations) {
      const done = new Set(cache.outcomes(configuration.name, dimension).map((run) => `${run.seed} ${run.function}`));
      for (let k = 0; k < runs; k++) {
        const seed = FIRST_SEED + k;
        for (const { function: n } of CEC2013_FUNCTIONS) {
          const task = { configuration, dimension, seed, function: n };
          if (!done.has(`${seed} ${n}`)) placed.push({ progress: k / runs, task });
        }
      }
    }
  }
  return placed.sort((a, b) => a.progress - b.progress).map(({ task }) => task);
}
