import type { Problem } from "../evaluate/problem.ts";
import type { Seed } from "../math/random.ts";
import { InputError } from "../model/input-error.ts";
import { PROBLEM_LIMITS } from "../model/limits.ts";
import { excessOver } from "../model/sizes.ts";
import type { ProblemSpec } from "../model/spec.ts";
import { toEnginePoint } from "../model/variables.ts";
import {
  ALGORITHMS,
  type AlgorithmName,
  algorithmFor,
  DEFAULT_ALGORITHM,
  leadsWithDescents,
} from "../solvers/algorithms.ts";
import { newtonSystemOf } from "../solvers/local/newton/system.ts";
import { type OptionValues, withDefaults } from "../solvers/options.ts";
import type { Space } from "../solvers/space.ts";
import { Coordinates } from "./coordinates.ts";
import { RUN_LIMITS } from "./limits.ts";

export interface RunSettings {
  algorithm?: AlgorithmName;
  seed?: Seed;
  maxEvaluations?: number;
  target?: number;
  start?: number[][];
  options?: Partial<OptionValues>;
  gapTolerance?: number;
  minima?: number;
  stopWhenConverged?: boolean;
  batchSize?: number;
}

export interface RunRequest extends RunSettings {
  problem: ProblemSpec;
}

/** Settings with nothing left to chance. It is JSON, and part of the stored format. */
export interface Plan {
  algorithm: AlgorithmName;
  seed: Seed;
  maxEvaluations: number;
  target: number | null;
  /** In the engine's form, with indices for listed values. */
  start: number[][];
  options: Partial<OptionValues>;
  gapTolerance: number;
  minima: number | null;
  stopWhenConverged: boolean;
  batchSize: number | null;
}

/** The work of the runner's own bookkeeping for one point. */
export function pointWork({ cost, dimension, constraints }: Space): number {
  return Math.ceil(cost.value + 40 + 2 * dimension + 6 * constraints.length);
}

/** The work that a run is allowed for each evaluation of its budget. */
export function workPerEvaluation(space: Space, { algorithm, options }: Pick<Plan, "algorithm" | "options">): number {
  const method = algorithmFor(space, algorithm, options);
  return pointWork(space) + (space.dimension && method.overhead(space, withDefaults(method.options, options)));
}

/**
 * Settles the defaults, which are the same for a request and a job so that both give the same result.
 * Throws an InputError.
 */
export function planRun(problem: Problem, settings: RunSettings, scope: "request" | "job"): Plan {
  const { algorithm = DEFAULT_ALGORITHM, options = {}, start = [], maxEvaluations } = settings;
  checkSize(problem, algorithm, options);
  checkStart(problem, start);
  const coordinates = new Coordinates(problem);
  if (problem.sparseOnly) checkSparseSize(coordinates, algorithm, options);
  const work = workPerEvaluation(coordinates.space, { algorithm, options });
  const largest = Math.max(1, Math.floor(RUN_LIMITS.requestWork / work));
  if (scope === "request" && problem.evaluator === null) {
    const message = "An external problem is evaluated by you, so it runs as a job: POST it to /v1/jobs.";
    throw new InputError("invalid-request", "/problem/kind", message);
  }
  if (scope === "request" && maxEvaluations !== undefined && maxEvaluations > largest) {
    throw new BudgetError(largest);
  }
  const hasGoal = settings.target !== undefined || problem.optimum !== null;
  return {
    algorithm,
    seed: settings.seed ?? crypto.getRandomValues(new Uint32Array(1))[0],
    maxEvaluations: maxEvaluations ?? Math.min(largest, RUN_LIMITS.defaultEvaluationsPerDimension * problem.dimension),
    target: settings.target ?? null,
    start: start.map((x) => toEnginePoint(problem, x)),
    options,
    gapTolerance: settings.gapTolerance ?? RUN_LIMITS.defaultGapTolerance,
    minima: settings.minima ?? null,
    stopWhenConverged: settings.stopWhenConverged ?? (!hasGoal && maxEvaluations === undefined),
    batchSize: problem.evaluator === null ? (settings.batchSize ?? null) : null,
  };
}

export class BudgetError extends InputError {
  readonly largestBudget: number;

  constructor(largestBudget: number) {
    const message = `One request may spend at most ${largestBudget} evaluations on this problem. For more, POST the same body to /v1/jobs.`;
    super("budget-too-large", "/maxEvaluations", message);
    this.largestBudget = largestBudget;
  }
}

/** Refuses a model that is too large for the searches, where nothing else is to run. */
function checkSize({ model, exactOnly }: Problem, algorithm: AlgorithmName, options: Plan["options"]): void {
  const { prove } = withDefaults(ALGORITHMS[algorithm].options, options);
  if (!model || !exactOnly || prove) return;
  const [pointer, subject, mend] =
    prove === false
      ? ["/options/prove", `${algorithm} with prove: false`, "Leave that option out"]
      : ["/algorithm", algorithm, `Use ${DEFAULT_ALGORITHM}`];
  const message = `${excessOver(PROBLEM_LIMITS, model)} for ${subject}. ${mend}, and this model is solved exactly.`;
  throw new InputError("invalid-request", pointer, message);
}

/** Refuses a large formula to the searches that keep dense matrices, and to all if it is not sparse. */
function checkSparseSize(coordinates: Coordinates, algorithm: AlgorithmName, options: Plan["options"]): void {
  const { problem, space } = coordinates;
  const excess = problem.model && excessOver(PROBLEM_LIMITS, problem.model);
  if (!leadsWithDescents(algorithm, options)) {
    const [pointer, subject, mend] =
      algorithm === DEFAULT_ALGORITHM
        ? ["/options/ipm", `${algorithm} with ipm: false`, "Leave that option out"]
        : ["/algorithm", algorithm, `Use ${DEFAULT_ALGORITHM}`];
    throw new InputError("invalid-request", pointer, `${excess} for ${subject}. ${mend}.`);
  }
  if (space.constraints.length === 0 || newtonSystemOf(space, coordinates)) return;
  const mend = "Give each long sum that is used inside another function a variable and an equality of its own.";
  const message = `${excess} for a constrained formula in which so many variables act on one another. ${mend}`;
  throw new InputError("invalid-request", "/problem", message);
}

function checkStart(problem: Problem, start: readonly number[][]): void {
  for (const [k, x] of start.entries()) checkPoint(problem, x, `/start/${k}`);
}

/** Refuses a point of the wrong length, outside the bounds, with a fraction for an integer, or with an unlisted value. */
function checkPoint(
  { dimension, lower, upper, integer, listed }: Problem,
  x: readonly number[],
  pointer: string,
): void {
  if (x.length !== dimension) {
    throw new InputError(
      "invalid-request",
      pointer,
      `The point has ${x.length} numbers; the problem has ${dimension}.`,
    );
  }
  for (const [i, value] of x.entries()) {
    const allowed = listed[i]?.slice(lower[i], upper[i] + 1);
    if (allowed?.includes(value)) continue;
    if (allowed)
      throw new InputError("invalid-request", `${pointer}/${i}`, `${value} is not one of this variable's values.`);
    if (!(value >= lower[i] && value <= upper[i])) {
      const message = `${value} lies outside this variable's bounds, ${lower[i]} to ${upper[i]}.`;
      throw new InputError("invalid-request", `${pointer}/${i}`, message);
    }
    if (integer[i] && !Number.isInteger(value)) {
      throw new InputError("invalid-request", `${pointer}/${i}`, `This variable is an integer, and ${value} is not.`);
    }
  }
}
