// The signatures of release 0.1.0, as a program uses them. `npm run typecheck` fails if one no longer compiles.
// The fields of the API's own types are generated from the OpenAPI document, which is checked by itself.
import * as remote from "../../sdk/typescript/index.ts";
import * as local from "../../src/library/index.ts";

type Result = local.OptimizationResult;
type Values = Record<string, number | number[]>;
type Objective = (x: number[], variables: Values) => number | null | PromiseLike<number | null>;
type Bounds = readonly (readonly number[])[] | readonly local.Variable[];
type Settings = Omit<local.OptimizeRequest, "problem"> & {
  sense?: local.Sense;
  optimum?: number;
  concurrency?: number;
};
type Watching<State> = { signal?: AbortSignal; onProgress?: (state: State) => void };

/** Every field is passed by its name, so that one which is no longer taken is an error. */
export async function library(request: local.OptimizeRequest, objective: Objective, bounds: Bounds, given: Settings) {
  const { signal, onProgress }: Watching<Result> = {};
  const { sense, optimum, concurrency, algorithm, seed, maxEvaluations, target, start, options } = given;
  const settings: local.ObjectiveSettings = {
    sense,
    optimum,
    concurrency,
    algorithm,
    seed,
    maxEvaluations,
    target,
    start,
    options,
  };
  const controls: local.Controls = { signal, onProgress };
  const results: Result[] = [
    await local.optimize(request),
    await local.optimize(request, controls),
    await local.optimize(objective, bounds),
    await local.optimize(objective satisfies local.Objective, bounds satisfies local.Bounds, {
      ...settings,
      ...controls,
    }),
    await local.optimize((x, named) => (named.x as number[])[0] + x[0], [[0, 1]]),
    await local.optimize((_, { a }) => a as number, [{ name: "a", lower: 0, upper: 1 }]),
  ];
  return results.map(({ best }): Values => best.variables);
}

export async function client(request: local.OptimizeRequest, objective: Objective, bounds: Bounds, settings: Settings) {
  const { signal, onProgress }: Watching<remote.Job> = {};
  const options: remote.ClientOptions = { url: "", apiKey: "", retries: 1, timeout: 1, fetch };
  const api: remote.IpogClient = options.url ? remote.createClient(options) : remote.createClient();
  const waiting: remote.WaitOptions<remote.Job> = { signal, onProgress };
  const minimizing: remote.MinimizeOptions = { ...settings, signal, onProgress, idempotencyKey: "" };
  const id = "";
  const results: Result[] = [
    await api.optimize(request, { signal }),
    await api.minimize(objective, bounds),
    await api.minimize(objective satisfies remote.Objective, bounds satisfies remote.Bounds, minimizing),
  ];
  const jobs: remote.Job[] = [
    await api.createJob(request, { idempotencyKey: "" }),
    (await api.createJob(request, { envelope: true })).data,
    await api.getJob({ id, wait: 1 }),
    await api.waitForJob(id),
    await api.waitForJob(id, waiting),
    await api.resumeJob({ id, body: { additionalEvaluations: 1 } }),
    await api.tell({ id, results: [{ id: 1, value: null }] }),
  ];
  const studies: remote.Study[] = [await api.waitForStudy(id), await api.waitForStudy(id, { signal })];
  const values: Values[] = (await api.ask({ id })).trials.map(({ variables }) => variables);
  return { results, jobs, studies, values };
}

export function errors() {
  const { code, errors, status, largestBudget, requestId } = new local.IpogError({ detail: "" });
  const numbers: (number | undefined)[] = [status, largestBudget];
  const rest: [local.ErrorCode | undefined, local.Fault[], string | undefined] = [code, errors, requestId];
  return [numbers, rest, new remote.IpogError({ detail: "" }) satisfies Error];
}
