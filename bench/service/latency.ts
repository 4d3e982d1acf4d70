import { setTimeout as sleep } from "node:timers/promises";
import type { ProblemSpec } from "../../src/model/spec.ts";
import type { JobClient } from "../../test/support/jobs.ts";
import { CONSTRAINED, cec2013 } from "./problems.ts";
import { type Finding, serve, timed } from "./section.ts";

const READS = 100;

async function timeReads(api: JobClient, name: string, problem: ProblemSpec, count: number): Promise<Finding> {
  const starts = Array.from({ length: count }, (_, seed) => api.start({ problem, seed, maxEvaluations: 1e9 }));
  const jobs = await Promise.all(starts);
  await api.reach(jobs[0], 1);
  const times: number[] = [];
  for (let read = 0; read < READS; read++) {
    // Reads that followed each other at once would all fall in the same gap between two slices.
    await sleep(100 * Math.random());
    times.push((await timed(() => api.read(jobs[read % count])))[0]);
  }
  await Promise.all(jobs.map((job) => api.control(job, "cancel")));
  const [median, p95] = [0.5, 0.95].map((share) => times.sort((a, b) => a - b)[share * READS - 1]);
  return {
    what: `A read with ${count} running: ${name}`,
    measured: `p95 ${p95.toFixed(0)} ms, median ${median.toFixed(0)} ms`,
    goal: count === 1 ? ["p95 under 200 ms", p95 < 200] : undefined,
  };
}

export function latency(): Promise<Finding[]> {
  return serve({}, async (api) => [
    await timeReads(api, "CEC2013 F24, D = 50", cec2013(24, 50), 1),
    await timeReads(api, "a constrained expression, D = 20", CONSTRAINED, 1),
    await timeReads(api, "CEC2013 F24, D = 50", cec2013(24, 50), 50),
  ]);
}
