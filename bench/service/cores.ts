import { isDeepStrictEqual } from "node:util";
import type { Result } from "../../src/run/index.ts";
import type { JobClient } from "../../test/support/jobs.ts";
import { cec2013 } from "./problems.ts";
import { allOf, type Finding, serve, timed } from "./section.ts";

const ROUNDS = 2;
const RUNS = 8;
const GOAL = 1.7;
/** Each takes about a second. */
const RUN = { problem: cec2013(24, 50), maxEvaluations: 60_000 };

/** Each load gives the figures that must not depend on the workers. */
const LOADS: Record<string, (api: JobClient, maxEvaluations: number) => Promise<unknown>> = {
  [`${RUNS} calls to \`/v1/optimize\` at once`]: (api, maxEvaluations) =>
    Promise.all(
      Array.from({ length: RUNS }, (_, seed) =>
        api.call<Result>("POST", "/v1/optimize", { ...RUN, maxEvaluations, seed }),
      ),
    ),
  [`A study of ${RUNS} runs`]: async (api, maxEvaluations) => {
    const study = await api.startStudy({
      problems: [RUN.problem],
      algorithms: ["ipog-mvmo"],
      runs: RUNS,
      seed: 1,
      maxEvaluations,
    });
    return (await api.finishStudy(study)).rows.map(({ mean, std, bestPoint }) => [mean, std, bestPoint?.x]);
  },
};

export function cores(): Promise<Finding[]> {
  return serve({ workers: 1 }, (one) =>
    serve({ workers: 2 }, async (two) => {
      const findings: Finding[] = [];
      let same = 0;
      for (const [name, load] of Object.entries(LOADS)) {
        // Every process first compiles its hot code.
        for (const api of [one, two]) await load(api, RUN.maxEvaluations / 10);
        let [alone, shared] = [Number.POSITIVE_INFINITY, Number.POSITIVE_INFINITY];
        for (let round = 0; round < ROUNDS; round++) {
          const [aloneTime, aloneFigures] = await timed(() => load(one, RUN.maxEvaluations));
          const [sharedTime, sharedFigures] = await timed(() => load(two, RUN.maxEvaluations));
          [alone, shared] = [Math.min(alone, aloneTime), Math.min(shared, sharedTime)];
          same += Number(isDeepStrictEqual(aloneFigures, sharedFigures));
        }
        const measured = `${(alone / shared).toFixed(2)} (${alone.toFixed(0)} ms / ${shared.toFixed(0)} ms)`;
        findings.push({
          what: `${name}: the time of 1 worker over that of 2`,
          measured,
          goal: [`at least ${GOAL}`, alone >= GOAL * shared],
        });
      }
      return [...findings, allOf("Rounds with the same bits", same, ROUNDS * findings.length)];
    }),
  );
}
