// The largest budget that one request may spend, on hard problems and with extreme options.
import { InputError } from "../../src/model/input-error.ts";
import { type Run, type RunRequest, startRun } from "../../src/run/index.ts";
import { ALGORITHMS, type AlgorithmName } from "../../src/solvers/algorithms.ts";
import { figure, table } from "../markdown.ts";
import { cpuTime } from "../timing.ts";
import { HARD_PROBLEMS } from "./hard-problems.ts";
import { largestBudget } from "./measure.ts";

/** Options matter most where the objective is cheapest, and where the algebra is largest. */
const PROBLEMS_FOR_OPTIONS = ["F8, D = 20", "most variables"];
/** A run is abandoned here. Slices let the benchmark look at the clock, and do not change a run. */
const PATIENCE_SECONDS = 12;
const SLICE_WORK = 1e7;

/** Null if the request is refused. */
function secondsOf(request: RunRequest): number | null {
  try {
    const maxEvaluations = largestBudget(request);
    let run: Run | undefined;
    let time = 0;
    while (!run?.stopReason && time < PATIENCE_SECONDS * 1e9) {
      time += cpuTime(() => {
        run ??= startRun({ ...request, seed: 1, maxEvaluations }, "request");
        run.advance({ work: SLICE_WORK });
      });
    }
    return time / 1e9;
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}

function extremeOptions(algorithm: AlgorithmName, end: "minimum" | "maximum"): RunRequest["options"] {
  const specs = Object.entries(ALGORITHMS[algorithm].options);
  return Object.fromEntries(specs.flatMap(([name, spec]) => (spec.type === "boolean" ? [] : [[name, spec[end]]])));
}

function row(
  algorithms: AlgorithmName[],
  name: string,
  requestFor: (algorithm: AlgorithmName) => RunRequest,
): string[] {
  const cells = algorithms.map((algorithm) => {
    const seconds = secondsOf({ ...requestFor(algorithm), algorithm });
    if (seconds === null) return "refused";
    return seconds < PATIENCE_SECONDS ? seconds.toFixed(1) : `over ${figure(PATIENCE_SECONDS)}`;
  });
  console.error(`${name}: ${cells.join(", ")}`);
  return [name, ...cells];
}

function header(algorithms: AlgorithmName[]): string[] {
  return ["CPU seconds", ...algorithms.map((name) => `\`${name}\``)];
}

export function worstProblemsSection(algorithms: AlgorithmName[]): string {
  const rows = HARD_PROBLEMS.map(({ name, problem }) => row(algorithms, name, () => ({ problem })));
  return table(header(algorithms), rows);
}

export function worstOptionsSection(algorithms: AlgorithmName[]): string {
  const rows = HARD_PROBLEMS.filter(({ name }) => PROBLEMS_FOR_OPTIONS.includes(name)).flatMap(({ name, problem }) =>
    (["minimum", "maximum"] as const).map((end) =>
      row(algorithms, `${name}, every option at its ${end}`, (algorithm) => ({
        problem,
        options: extremeOptions(algorithm, end),
      })),
    ),
  );
  return table(header(algorithms), rows);
}
