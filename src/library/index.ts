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
import { withOddNumbersAsNull } from "./json-numbers.ts";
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
  if (typeof subject !== "function") return solve(withOddNumbersAsNull(withPlainLists(subject)), controlsOnly(second));
  const request = externalRequest(second as Bounds, settings);
  return solve(request, { signal, onProgress }, { objective: subject, concurrency: concurrencyOf(settings) });
}

/** A seed or a budget in the wrong argument would otherwise be ignored. */
function controlsOnly(given: object = {}): Controls {
  const stray = Object.keys(given).find((name) => name !== "signal" && name !== "onProgress");
  if (stray) throw new TypeError(`The second argument takes signal and onProgress. Put "${stray}" in the request.`);
  return given;
}
