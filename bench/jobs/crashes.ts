import { setTimeout as sleep } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { optimize, type RunRequest } from "../../src/run/index.ts";
import { ALGORITHM_NAMES } from "../../src/solvers/algorithms.ts";
import { CONSTRAINED, cec2013 } from "./problems.ts";
import { allOf, type Section } from "./section.ts";

const JOBS = 50;
const KILLS = 10;
/** Hard ones, so that few jobs end early. */
const PROBLEMS = [cec2013(8, 10), cec2013(16, 10), cec2013(21, 10), cec2013(24, 10), CONSTRAINED];

export const crashes: Section = {
  page: "jobs.md",
  async measure(serve) {
    const requests = Array.from({ length: JOBS }, (_, seed): RunRequest => {
      const algorithm = ALGORITHM_NAMES[seed % ALGORITHM_NAMES.length];
      return { problem: PROBLEMS[seed % PROBLEMS.length], algorithm, seed, maxEvaluations: 150_000 };
    });
    let lastKill = 0;
    const jobs = await serve({ vars: { JOB_SLICE_WORK: 5e6 } }, async (api, server) => {
      const started = await Promise.all(requests.map((request) => api.start(request)));
      for (let kill = 0; kill < KILLS; kill++) {
        await sleep(200 + 600 * Math.random());
        lastKill = Date.now();
        await server.restart();
      }
      return Promise.all(started.map((job) => api.finish(job)));
    });
    const running = jobs.filter(({ updatedAt }) => Date.parse(updatedAt) > lastKill).length;
    const identical = jobs.filter(({ result }, k) => isDeepStrictEqual(result, optimize(requests[k], "job")));
    return [
      { what: `Jobs still running at the last of ${KILLS} \`kill -9\` restarts`, measured: `${running} of ${JOBS}` },
      allOf("Jobs completed", jobs.filter(({ status }) => status === "completed").length, JOBS),
      allOf("Results bit-identical to undisturbed runs under Node", identical.length, JOBS),
    ];
  },
};
