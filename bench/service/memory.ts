import { setTimeout as sleep } from "node:timers/promises";
import { EXPRESSION_LIMITS } from "../../src/model/expression-limits.ts";
import type { RunRequest } from "../../src/run/index.ts";
import { ALGORITHM_NAMES } from "../../src/solvers/algorithms.ts";
import { bulkyCall, startLoad } from "../../test/support/calls.ts";
import { storedObjects } from "../../test/support/jobs.ts";
import { Heap } from "./heap.ts";
import { largestProblem, WIDE } from "./problems.ts";
import { type Finding, serve } from "./section.ts";

/** The inspector does not see Wasm memories, so the most that the two kernels can take is added. */
const KERNEL_BYTES = EXPRESSION_LIMITS.memoryBytes + 3e6;
const SAMPLES = 3;

function megabytes(bytes: number): string {
  return `${(bytes / 1e6).toFixed(1)} MB`;
}

/** Runs each group of jobs in turn, and samples the heap while all of the group are live. */
async function weigh(groups: RunRequest[][], vars: Record<string, number>): Promise<Heap["peak"] & { row: number }> {
  return serve({ vars, workers: 1, inspect: true }, async (api, server, inspectorPort) => {
    const heap = await Heap.watch(server.url, inspectorPort);
    for (const requests of groups) {
      let jobs = [];
      for (const request of requests) jobs.push(await api.start(request));
      for (let sample = 0; sample < SAMPLES; sample++) {
        await heap.sample();
        jobs = await Promise.all(jobs.map((job) => api.reach(job, job.evaluations + 1)));
      }
      await heap.sample();
      await Promise.all(jobs.map((job) => api.control(job, "cancel")));
    }
    heap.close();
    await server.kill();
    const largestRow = "SELECT max(length(bytes)) AS bytes FROM blobs";
    const rows = Array.from(storedObjects(server, "Job"), (job) => Number(job.prepare(largestRow).get()?.bytes));
    return { ...heap.peak, row: Math.max(...rows) };
  });
}

function within(what: string, { live, withGarbage }: Heap["peak"], limit: number): Finding {
  const measured = `${megabytes(live + KERNEL_BYTES)} (${megabytes(withGarbage + KERNEL_BYTES)} with garbage)`;
  return { what, measured, goal: [`under ${limit} MB`, live + KERNEL_BYTES < limit * 1e6] };
}

/** Samples the heap while twelve large calls are under way. */
function weighWaitingCalls(): Promise<Heap["peak"]> {
  return serve({ workers: 1, inspect: true }, async (_, server, inspectorPort) => {
    const heap = await Heap.watch(server.url, inspectorPort);
    const load = startLoad(server, 12, bulkyCall());
    for (let sample = 0; sample < 2 * SAMPLES; sample++) {
      await sleep(500);
      await heap.sample();
    }
    heap.close();
    await load.hangUp();
    return heap.peak;
  });
}

export async function memory(): Promise<Finding[]> {
  const endless = (problem: RunRequest["problem"], count: number): RunRequest[] =>
    Array.from({ length: count }, (_, seed) => {
      return { problem, algorithm: ALGORITHM_NAMES[seed % ALGORITHM_NAMES.length], seed, maxEvaluations: 1e9 };
    });
  const largest = endless(largestProblem(), ALGORITHM_NAMES.length);
  const alone = await weigh(
    largest.map((request) => [request]),
    {},
  );
  const crowd = [...largest.slice(0, 4), ...endless(WIDE, 60)];
  const together = await weigh([crowd], { JOB_SLICE_WORK: 1e7 });
  const row = Math.max(alone.row, together.row);
  return [
    within("One job on the largest problem, with the worst algorithm", alone, 64),
    within("64 live jobs in 256 variables, 4 of them on the largest problem", together, 128),
    within("Twelve calls of 2.1 MB at once", await weighWaitingCalls(), 64),
    { what: "The largest stored row", measured: megabytes(row), goal: ["under 2 MB", row < 2e6] },
  ];
}
