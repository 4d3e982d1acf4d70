// A JavaScript function as an `external` problem. The client and the in-process library share this.
import type { NamedValues, OptimizeRequest, Sense, Trial, TrialResult, Variable } from "./generated/client.schemas.ts";
import { type Input, withPlainLists } from "./input.ts";
import type { ValuesOf, Variables } from "./values.ts";

/** Null, NaN or an infinity marks a point that failed. `constraints` are the problem's `measuredConstraints`. */
type Outcome = number | null | { value: number | null; constraints?: ArrayLike<number> };

export type Objective<Values = NamedValues> = (x: number[], variables: Values) => Outcome | PromiseLike<Outcome>;

/** A `[lower, upper]` pair for each element of `x`, or the API's variables, which may be named and integer. */
export type Bounds = Input<number[][]> | Variables;

/** Pairs stand for one vector, `x`. */
export type ValuesWithin<Given extends Bounds> = Given extends Variables
  ? ValuesOf<Given>
  : NamedValues & { x: number[] };

export interface ObjectiveSettings extends Input<Omit<OptimizeRequest, "problem">> {
  sense?: Sense;
  /** A known best value. It only feeds `error`, and the stop at error 0. */
  optimum?: number;
  /** Formulas of the variables, which every call meets. Pairs of bounds stand for `x[0]`, `x[1]` and so on. */
  constraints?: readonly string[];
  /** How many `constraints` the objective returns with its value. A feasible point has each at most 0. */
  measuredConstraints?: number;
  /** Values vary from call to call. `best` is then a recommended point, with an estimate of its mean. */
  noisy?: boolean;
  /** The calls of an async objective that may be under way at once; by default `batchSize`, or 1. It never changes the result. */
  concurrency?: number;
}

function variablesOf(bounds: unknown): Variable[] {
  if (!Array.isArray(bounds)) throw new TypeError("Give the bounds as a list, such as [[-5, 5], [0, 1]].");
  if (bounds.every((bound) => typeof bound === "object" && !Array.isArray(bound))) return [...bounds];
  const odd = bounds.findIndex((bound) => !Array.isArray(bound) || bound.length !== 2);
  if (odd >= 0) throw new TypeError(`bounds[${odd}] is not a pair [lower, upper]. Give one pair for each number.`);
  const [lower, upper] = [0, 1].map((side) => bounds.map((pair) => pair[side]));
  return [{ name: "x", size: bounds.length, lower, upper }];
}

export function externalRequest(bounds: Bounds, settings: ObjectiveSettings): OptimizeRequest {
  const { sense, optimum, constraints, measuredConstraints, noisy, concurrency = 1, ...rest } = settings;
  if (!(concurrency >= 1)) throw new RangeError(`concurrency must be at least 1, not ${concurrency}.`);
  const problem = {
    kind: "external",
    variables: variablesOf(withPlainLists(bounds)),
    sense,
    optimum,
    constraints,
    measuredConstraints,
    noisy,
  };
  return withPlainLists({ ...rest, problem }) as OptimizeRequest;
}

export function concurrencyOf({ concurrency, batchSize }: ObjectiveSettings): number {
  return concurrency ?? batchSize ?? 1;
}

/** A trial has failed if its value or any of its constraints is not finite. */
function toldResult(id: number, outcome: unknown): TrialResult {
  const isRecord = typeof outcome === "object" && outcome !== null && "value" in outcome;
  const { value, constraints = [] } = (isRecord ? outcome : { value: outcome }) as Record<string, unknown>;
  if (typeof value !== "number" && value !== null) {
    const wanted = "a number, { value, constraints }, or null for a failure";
    throw new TypeError(`The objective must return ${wanted}, but returned ${typeof value}.`);
  }
  const measured = withPlainLists(constraints);
  if (!Array.isArray(measured) || measured.some((c) => typeof c !== "number")) {
    throw new TypeError("The objective's constraints must be a list of numbers.");
  }
  if (![value, ...measured].every(Number.isFinite)) return { id, value: null };
  return measured.length > 0 ? { id, value, constraints: measured } : { id, value };
}

/** Evaluates the trials until `take` gives false. Calls under way are finished, and taken, before an error is thrown. */
export async function evaluateTrials(
  objective: Objective,
  trials: Trial[],
  concurrency: number,
  take: (result: TrialResult) => boolean | Promise<boolean>,
): Promise<void> {
  const errors: unknown[] = [];
  let next = 0;
  async function work(): Promise<void> {
    try {
      while (next < trials.length && errors.length === 0) {
        const { id, x, variables } = trials[next++];
        if (!(await take(toldResult(id, await objective(x, variables))))) return;
      }
    } catch (error) {
      errors.push(error);
    }
  }
  await Promise.all(Array.from({ length: Math.min(concurrency, trials.length) }, work));
  if (errors.length > 0) throw errors[0];
}
