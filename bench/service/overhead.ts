import { isDeepStrictEqual } from "node:util";
import { BudgetError, type Result, type RunRequest, startRun } from "../../src/run/index.ts";
import { CONSTRAINED, cec2013 } from "./problems.ts";
import { type Finding, serve, timed } from "./section.ts";

const ROUNDS = 3;
const CASES = {
  "CEC2013 F24, D = 10": cec2013(24, 10),
  "CEC2013 F25, D = 50": cec2013(25, 50),
  "a constrained expression, D = 20": CONSTRAINED,
};

/** The longest run that can be made in one piece. */
function longest(problem: RunRequest["problem"]): RunRequest {
  const request = { problem, seed: 1, maxEvaluations: 1e9 };
  try {
    startRun(request, "request");
    return request;
  } catch (error) {
    if (!(error instanceof BudgetError)) throw error;
    return { ...request, maxEvaluations: error.largestBudget };
  }
}

export function overhead(): Promise<Finding[]> {
  return serve({}, async (api) => {
    const findings: Finding[] = [];
    for (const [name, problem] of Object.entries(CASES)) {
      const request = longest(problem);
      let [whole, sliced] = [Number.POSITIVE_INFINITY, Number.POSITIVE_INFINITY];
      for (let round = 0; round < ROUNDS; round++) {
        const [requestTime, result] = await timed(() => api.call<Result>("POST", "/v1/optimize", request));
        const [jobTime, job] = await timed(async () => api.finish(await api.start(request)));
        if (!isDeepStrictEqual(job.result, result)) throw new Error(`The job's result differs on ${name}.`);
        [whole, sliced] = [Math.min(whole, requestTime), Math.min(sliced, jobTime)];
      }
      findings.push({
        what: `A job's time over that of \`/v1/optimize\`: ${name}`,
        measured: `${(sliced / whole).toFixed(2)} (${sliced.toFixed(0)} ms / ${whole.toFixed(0)} ms)`,
        goal: ["at most 1.25", sliced <= 1.25 * whole],
      });
    }
    return findings;
  });
}
