// A JavaScript function as an `external` problem. The client and the in-process library share this.
import type { NamedValues, OptimizeRequest, Sense, Trial, TrialResult, Variable } from "./generated/client.schemas.ts";
import { type Input, withPlainLists } from "./input.ts";
import type { ValuesOf, Variables } from "./values.ts";

/** Null, NaN or an infinity marks a point that failed. */
type Outcome = number | null;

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
  /** The calls of an async objective that may be under way at once; 1 by default. It never changes the result. */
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
  const { sense, optimum, concurrency = 1, ...rest } = settings;
  if (!(concurrency >= 1)) throw new RangeError(`concurrency must be at least 1, not ${concurrency}.`);
  const problem = { kind: "external", variables: variablesOf(withPlainLists(bounds)), sense, optimum };
  return withPlainLists({ ...rest, problem }) as OptimizeRequest;
}

function toldResult(id: number, value: unknown): TrialResult {
  if (typeof value === "number" || value === null) return { id, value: Number.isFinite(value) ? value : null };
  throw new TypeError(`The objective must return a number, or null for a failure, but returned ${typeof value}.`);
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
