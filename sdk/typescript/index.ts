// `ipog/client`: the generated client, with retries turned on and three helpers.
import { type Api, type ClientOptions, createApi } from "./api.ts";
import type { Job, Study } from "./generated/client.schemas.ts";
import { type WaitOptions, waitFor } from "./jobs.ts";
import { type MinimizeOptions, minimize } from "./minimize.ts";
import type { Bounds, Objective, ValuesWithin } from "./objective.ts";
import type { JobId, JobWith, TypedApi } from "./typed-api.ts";
import type { ResultWith } from "./values.ts";

export * from "./common.ts";
export type { ClientOptions, JobId, JobWith, MinimizeOptions, WaitOptions };

type Operations = TypedApi & Api;

export interface IpogClient extends Operations {
  /** The job once it is no longer `running`: ended, paused, or waiting for a tell. */
  waitForJob<Values>(id: JobId<Values>, options?: WaitOptions<JobWith<Values>>): Promise<JobWith<Values>>;
  waitForStudy(id: string, options?: WaitOptions<Study>): Promise<Study>;
  /** Optimizes a function that runs here, as a job that asks for its values. */
  minimize<const Given extends Bounds>(
    objective: Objective<ValuesWithin<Given>>,
    bounds: Given,
    options?: MinimizeOptions<JobWith<ValuesWithin<Given>>>,
  ): Promise<ResultWith<ValuesWithin<Given>>>;
}

export function createClient(options: ClientOptions = {}): IpogClient {
  const api = createApi(options);
  const helpers = {
    waitForJob: (id: string, waiting?: WaitOptions<Job>) => waitFor<Job>(api.getJob, id, waiting),
    waitForStudy: (id: string, waiting?: WaitOptions<Study>) => waitFor<Study>(api.getStudy, id, waiting),
    minimize: (objective: Objective, bounds: Bounds, settings?: MinimizeOptions) =>
      minimize(api, objective, bounds, settings),
  };
  // The service gives the variables that a request declares, which the compiler cannot see for itself.
  return { ...api, ...helpers } as IpogClient;
}
