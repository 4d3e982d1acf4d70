import { setTimeout as sleep } from "node:timers/promises";
import { CONSTRAINED, cec2013 } from "./problems.ts";
import { type Finding, type Section, timed } from "./section.ts";

const READS = 100;
const CASES = { "CEC2013 F24, D = 50": cec2013(24, 50), "a constrained expression, D = 20": CONSTRAINED };

export const latency: Section = {
  page: "jobs.md",
  measure: (serve) =>
    serve({}, async (api) => {
      const findings: Finding[] = [];
      for (const [name, problem] of Object.entries(CASES)) {
        const job = await api.reach(await api.start({ problem, seed: 1, maxEvaluations: 1e9 }), 1);
        const times: number[] = [];
        for (let read = 0; read < READS; read++) {
          // Reads that followed each other at once would all fall in the same gap between two slices.
          await sleep(100 * Math.random());
          times.push((await timed(() => api.read(job)))[0]);
        }
        await api.control(job, "cancel");
        const [median, p95] = [0.5, 0.95].map((share) => times.sort((a, b) => a - b)[share * READS - 1]);
        findings.push({
          what: `Reading a job while it runs: ${name}`,
          measured: `p95 ${p95.toFixed(0)} ms, median ${median.toFixed(0)} ms`,
          goal: ["p95 under 200 ms", p95 < 200],
        });
      }
      return findings;
    }),
};
