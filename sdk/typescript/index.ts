// `ipog/client`: the generated client, with retries turned on and three helpers.
import { type Api, type ClientOptions, createApi } from "./api.ts";
import type { Job, OptimizationResult, Study } from "./generated/client.schemas.ts";
import { type MinimizeOptions, minimize, type WaitOptions, waitFor } from "./jobs.ts";
import type { Bounds, Objective } from "./objective.ts";

export { IpogError } from "./error.ts";
export type * from "./generated/client.schemas.ts";
export type { Bounds, ClientOptions, MinimizeOptions, Objective, WaitOptions };

export interface IpogClient extends Api {
  /** The job once it is no longer `running`: ended, paused, or waiting for a tell. */
  waitForJob(id: string, options?: WaitOptions<Job>): Promise<Job>;
  waitForStudy(id: string, options?: WaitOptions<Study>): Promise<Study>;
  /** Optimizes a function that runs here, as a job that asks for its values. */
  minimize(objective: Objective, bounds: Bounds, options?: MinimizeOptions): Promise<OptimizationResult>;
}

export function createClient(options: ClientOptions = {}): IpogClient {
  const api = createApi(options);
  return {
    ...api,
    waitForJob: (id, waiting) => waitFor<Job>(api.getJob, id, waiting),
    waitForStudy: (id, waiting) => waitFor<Study>(api.getStudy, id, waiting),
    minimize: (objective, bounds, settings) => minimize(api, objective, bounds, settings),
  };
}
