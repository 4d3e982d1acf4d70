// `import { optimize } from "ipog"`: the service's engine, in this process.
import type { OptimizationResult } from "../../sdk/typescript/generated/client.schemas.ts";
import { withPlainLists } from "../../sdk/typescript/input.ts";
import {
  type Bounds,
  concurrencyOf,
  externalRequest,
  type Objective,
  type ObjectiveSettings,
  type ValuesWithin,
} from "../../sdk/typescript/objective.ts";
import type {
  FitRequestWith,
  FitResultWith,
  ParametersOf,
  RequestWith,
  ResultWith,
  ValuesOf,
  Variables,
} from "../../sdk/typescript/values.ts";
import { type Controls, solve } from "./solve.ts";

export * from "../../sdk/typescript/common.ts";
export type { Controls, ObjectiveSettings };

/** Fits a model to columns, in which NaN or null is a missing value. */
export function optimize<const Declared extends Variables = []>(
  request: FitRequestWith<Declared>,
  controls?: Controls<ParametersOf<Declared>>,
): Promise<FitResultWith<ParametersOf<Declared>>>;
/** Solves a request of the API, with any budget, and gives the service's result to the bit. */
export function optimize<const Declared extends Variables>(
  request: RequestWith<Declared>,
  controls?: Controls<ValuesOf<Declared>>,
): Promise<ResultWith<ValuesOf<Declared>>>;
/** Optimizes a function, plain or async, within bounds. */
export function optimize<const Given extends Bounds>(
  objective: Objective<ValuesWithin<Given>>,
  bounds: Given,
  options?: ObjectiveSettings & Controls<ValuesWithin<Given>>,
): Promise<ResultWith<ValuesWithin<Given>>>;
export async function optimize(
  subject: RequestWith<Variables> | Objective,
  second?: Controls<never> | Bounds,
  { signal, onProgress, ...settings }: ObjectiveSettings & Controls = {},
): Promise<OptimizationResult> {
  if (typeof subject !== "function") return solve(withGapsAsNull(withPlainLists(subject)), controlsOnly(second));
  const request = externalRequest(second as Bounds, settings);
  return solve(request, { signal, onProgress }, { objective: subject, concurrency: concurrencyOf(settings) });
}

/** JSON writes NaN as null, which to a fit is a missing value. So the library reads it as the service does. */
function withGapsAsNull(request: unknown): unknown {
  const { problem } = Object(request);
  if (problem?.kind !== "fit" || typeof problem.data !== "object" || !problem.data || Array.isArray(problem.data))
    return request;
  const withNulls = (column: unknown): unknown =>
    Array.isArray(column) ? column.map((cell) => (Number.isNaN(cell) ? null : cell)) : column;
  const data = Object.fromEntries(Object.entries(problem.data).map(([name, column]) => [name, withNulls(column)]));
  return { ...Object(request), problem: { ...problem, data } };
}

/** A seed or a budget in the wrong argument would otherwise be ignored. */
function controlsOnly(given: object = {}): Controls {
  const stray = Object.keys(given).find((name) => name !== "signal" && name !== "onProgress");
  if (stray) throw new TypeError(`The second argument takes signal and onProgress. Put "${stray}" in the request.`);
  return given;
}
