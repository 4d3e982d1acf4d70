// Whole runs, against the work that they report.
import type { ProblemSpec } from "../../src/model/spec.ts";
import { RUN_LIMITS, type RunRequest, startRun } from "../../src/run/index.ts";
import type { AlgorithmName } from "../../src/solvers/algorithms.ts";
import { table } from "../markdown.ts";
import { PROBLEMS } from "../problems/set/index.ts";
import { cpuTime } from "../timing.ts";
import { largestBudget, type Ratio, SPREAD_COLUMNS, spreadOf } from "./measure.ts";

/** A budget is scaled down to about this much work, so that a run still passes through all its phases. */
const RUN_WORK = 1e8;
/** A run that ends early is repeated on further seeds, until the clock's steps no longer matter. */
const LEAST_WORK = 2e7;

const FUNCTIONS = [2, 10, 30, 100].flatMap((dimension) =>
  [1, 8, 14, 26].map((n) => ({
    name: `F${n}, D = ${dimension}`,
    problem: { kind: "cec2013", function: n, dimension } as const,
  })),
);

function ratioOf(request: RunRequest): number {
  const maxEvaluations = Math.ceil((largestBudget(request) * RUN_WORK) / RUN_LIMITS.requestWork);
  let [time, work] = [0, 0];
  for (let seed = 1; work < LEAST_WORK; seed++) {
    const run = startRun({ ...request, seed, maxEvaluations }, "request");
    time += cpuTime(() => run.advance({ work: 3 * RUN_WORK }));
    work += run.work;
  }
  return time / work;
}

/** A doubtful ratio is measured again, since the first run of any code also pays for compiling it. */
function measure(algorithm: AlgorithmName, { name, problem }: { name: string; problem: ProblemSpec }): Ratio {
  const first = ratioOf({ problem, algorithm });
  return { name, ratio: first < 2 ? first : Math.min(first, ratioOf({ problem, algorithm })) };
}

export function runsSection(algorithms: AlgorithmName[]): string {
  const rows = algorithms.flatMap((algorithm) =>
    Object.entries({ CEC2013: FUNCTIONS, expressions: PROBLEMS }).map(([kind, cases]) =>
      spreadOf(
        `\`${algorithm}\`, ${kind}`,
        cases.map((each) => measure(algorithm, each)),
      ),
    ),
  );
  return table(["runs", ...SPREAD_COLUMNS], rows);
}
