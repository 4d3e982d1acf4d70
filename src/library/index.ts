// `import { optimize } from "ipog"`: the service's engine, in this process.
import type { OptimizationResult, OptimizeRequest } from "../../sdk/typescript/generated/client.schemas.ts";
import {
  type Bounds,
  externalRequest,
  type Objective,
  type ObjectiveSettings,
} from "../../sdk/typescript/objective.ts";
import { type Controls, solve } from "./solve.ts";

export { IpogError } from "../../sdk/typescript/error.ts";
export type * from "../../sdk/typescript/generated/client.schemas.ts";
export type { Bounds, Controls, Objective, ObjectiveSettings };

/** Solves a request of the API, with any budget, and gives the service's result to the bit. */
export function optimize(request: OptimizeRequest, controls?: Controls): Promise<OptimizationResult>;
/** Optimizes a function, plain or async, within bounds. */
export function optimize(
  objective: Objective,
  bounds: Bounds,
  options?: ObjectiveSettings & Controls,
): Promise<OptimizationResult>;
export async function optimize(
  subject: OptimizeRequest | Objective,
  second?: Controls | Bounds,
  { signal, onProgress, ...settings }: ObjectiveSettings & Controls = {},
): Promise<OptimizationResult> {
  if (typeof subject !== "function") return solve(subject, controlsOnly(second));
  const request = externalRequest(second as Bounds, settings);
  return solve(request, { signal, onProgress }, { objective: subject, concurrency: settings.concurrency ?? 1 });
}

/** A seed or a budget in the wrong argument would otherwise be ignored. */
function controlsOnly(given: object = {}): Controls {
  const stray = Object.keys(given).find((name) => name !== "signal" && name !== "onProgress");
  if (stray) throw new TypeError(`The second argument takes signal and onProgress. Put "${stray}" in the request.`);
  return given;
}
