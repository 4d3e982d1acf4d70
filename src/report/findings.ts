// What the caller should know of a problem or its answer before trusting it. A well-posed, solved problem has none.
import type { Problem } from "../evaluate/problem.ts";
import { entryNames } from "../model/variables.ts";
import type { Noise } from "../run/trials/noise.ts";
import { runawayVariables, variablesAtPole } from "./limit-points.ts";
import type { Diagnosis } from "./squares.ts";

export interface Finding {
  code: string;
  detail: string;
  variables: string[];
}

export interface Answer {
  x: number[];
  /** As it is minimised. */
  value: number;
  feasible: boolean;
  /** No search has anything to add, so what holds at this point is worth saying. */
  settled: boolean;
  /** The run has ended with neither a bound nor agreement between its restarts. */
  mayBePole: boolean;
  /** Of a sum of squares. */
  diagnosis: Diagnosis | null;
}

const MOST_NAMED = 5;

/** "a", "a and b", or "a, b, c, d, e and 3 more". */
export function listNames(names: readonly string[]): string {
  const shown =
    names.length > MOST_NAMED + 1 ? [...names.slice(0, MOST_NAMED), `${names.length - MOST_NAMED} more`] : names;
  return shown.length > 1 ? `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)}` : shown[0];
}

function* findingsOfModel({ model, variables, lower, upper }: Problem): Generator<Finding> {
  const unusedPlaces = model?.unusedVariables.filter((place) => lower[place] < upper[place]) ?? [];
  if (unusedPlaces.length > 0) {
    const names = entryNames(variables);
    const unused = unusedPlaces.map((place) => names[place]);
    const detail = `Nothing depends on ${listNames(unused)}, so any value there is as good. Check the formulas for a missing term or a loop that ends early.`;
    yield { code: "unused-variable", detail, variables: unused };
  }
  for (const { name, read, length } of model?.unusedData ?? []) {
    const detail = `Only ${read} of the ${length} entries of ${name} are read. Check that the lists are of equal length, and that the loop reaches their ends.`;
    yield { code: "unused-data", detail, variables: [] };
  }
}

function* findingsOfSquares(problem: Problem, x: readonly number[], { heldBack, flat }: Diagnosis): Generator<Finding> {
  const names = entryNames(problem.variables);
  if (heldBack.length > MOST_NAMED) {
    const variables = heldBack.map((place) => names[place]);
    const detail = `${listNames(variables)} are at their bounds. Widen those unless they are real limits: the sum of squares is lower beyond them.`;
    yield { code: "at-bound", detail, variables };
  }
  for (const place of heldBack.length > MOST_NAMED ? [] : heldBack) {
    const side = x[place] - problem.lower[place] < problem.upper[place] - x[place] ? "lower" : "upper";
    const detail = `${names[place]} is at its ${side} bound, ${problem[side][place]}. Widen it unless that is a real limit: the sum of squares is lower beyond it.`;
    yield { code: "at-bound", detail, variables: [names[place]] };
  }
  if (flat.length > 0) {
    const variables = flat.map((place) => names[place]);
    const detail = `The sum of squares does not determine ${listNames(variables)}: other values do as well. Fix one, or add data that tells them apart.`;
    yield { code: "not-identifiable", detail, variables };
  }
}

function* findingsOfLimits(problem: Problem, { x, value, settled, mayBePole }: Answer): Generator<Finding> {
  const names = entryNames(problem.variables);
  const runaways = settled ? runawayVariables(problem, x) : [];
  if (runaways.length > 0) {
    const variables = runaways.map((place) => names[place]);
    const detail = `The objective is no worse with ${listNames(variables)} twice as far out, so this point is not a definite optimum. Add a bound or a penalty.`;
    yield { code: "runs-away", detail, variables };
  }
  const atPole = mayBePole ? variablesAtPole(problem, x, value) : [];
  if (atPole.length > 0) {
    const variables = atPole.map((place) => names[place]);
    const detail = `The objective seems to have a pole at this value of ${listNames(variables)}, where it improves without limit, as log(s) does at 0. Add a bound that keeps away from it.`;
    yield { code: "at-pole", detail, variables };
  }
}

/** Noise that the caller has declared is a finding only while the best point is still a single draw. */
export function findingsOfNoise({ sign, noisy }: Problem, { evidence, isEstimated }: Noise): Finding[] {
  if (noisy && !isEstimated) {
    const detail = "No point has been recommended, so best is the luckiest draw, and its mean is likely to be worse.";
    return [{ code: "noisy", detail, variables: [] }];
  }
  if (!evidence) return [];
  const [first, second] = evidence.map((value) => sign * value);
  const seen = first === second ? "different constraints" : `different values, ${first} and ${second}`;
  const best = isEstimated ? "best is a recommended point with an estimate of its mean" : "best may be a lucky draw";
  const detail = `One point gave ${seen}, so ${best}. Set noisy to true to allow for that from the first trial.`;
  return [{ code: "noisy", detail, variables: [] }];
}

export function findingsOf(problem: Problem, answer: Answer): Finding[] {
  const { x, feasible, settled, diagnosis } = answer;
  const findings = [...findingsOfModel(problem)];
  if (!feasible) {
    const detail =
      "No feasible point was found: best is the least infeasible one. The constraints may contradict each other.";
    findings.push({ code: "no-feasible-point", detail, variables: [] });
  } else if (settled && diagnosis) findings.push(...findingsOfSquares(problem, x, diagnosis));
  else findings.push(...findingsOfLimits(problem, answer));
  return findings;
}
