import { createExecutionContext, runDurableObjectAlarm, runInDurableObject } from "cloudflare:test";
import { env } from "cloudflare:workers";
import { afterEach, expect } from "vitest";
import { app } from "../../../src/http/app.ts";
import { jobAt, ownerNamed, studyAt } from "../../../src/jobs/address.ts";

export const DAY = 86_400_000;

/** No known optimum, so it always spends its budget. */
export const BUMPY = {
  kind: "expression",
  expression: "sum(x[i]^2 - 10*cos(2*pi*x[i]) + sin(7*x[i]) for i in 0..3)",
  variables: [{ name: "x", size: 4, lower: -5, upper: 4 }],
};
export const NOWHERE_FINITE = {
  kind: "expression",
  expression: "sqrt(-x)",
  variables: [{ name: "x", lower: 1, upper: 2 }],
};
export const SHORT = { problem: BUMPY, algorithm: "mvmo", seed: 1, maxEvaluations: 300 };
export const ENDLESS = { ...SHORT, maxEvaluations: 1e9 };

const deployed = { ...env };
const created = [];

/** Changes the objects' settings until the end of the test. */
export function configure(settings) {
  Object.assign(env, settings);
}

configure({ JOB_SLICE_WORK: 200_000 });

afterEach(async () => {
  for (const remove of created.splice(0)) await remove();
  configure({ MAX_RUNNING_JOBS: deployed.MAX_RUNNING_JOBS, STUDY_PARALLEL_RUNS: undefined, JOB_SLICE_WORK: 200_000 });
});

/** A caller with a key, and by default a name that nobody has used. What it creates is deleted after the test. */
export function newCaller(owner = crypto.randomUUID()) {
  const fetch = (method, path, body, headers) =>
    app.request(
      path,
      {
        method,
        body: typeof body === "string" ? body : JSON.stringify(body),
        headers: { Authorization: "Bearer key", ...headers },
      },
      { ...env, API_KEYS: `${owner}:key` },
      createExecutionContext(),
    );

  async function send(method, path, body, headers) {
    const response = await fetch(method, path, body, headers);
    const text = await response.text();
    const location = response.headers.get("Location");
    if (location) created.push(() => fetch("DELETE", location));
    const isJson = response.headers.get("Content-Type")?.includes("json");
    return { status: response.status, headers: response.headers, body: isJson ? JSON.parse(text) : text };
  }

  async function succeed(method, path, body, headers) {
    const answer = await send(method, path, body, headers);
    expect(answer.status, JSON.stringify(answer.body)).toBeLessThan(300);
    return answer.body;
  }

  return {
    owner,
    fetch,
    send,
    get: (path, headers) => succeed("GET", path, undefined, headers),
    post: (path, body, headers) => succeed("POST", path, body, headers),
    start: (request, headers) => succeed("POST", "/v1/jobs", request, headers),
    finish: ({ id }) => succeed("GET", `/v1/jobs/${id}?wait=30`),
    /** The job, once it has gone beyond where `job` stood. */
    progress: ({ id, evaluations }) =>
      eventually(
        () => succeed("GET", `/v1/jobs/${id}`),
        (job) => job.result && job.evaluations > evaluations,
      ),
    job: ({ id }) => jobAt(env, { owner, id }),
    study: ({ id }) => studyAt(env, { owner, id }),
    roster: () => ownerNamed(env, owner),
  };
}

export async function eventually(read, holds) {
  for (const deadline = Date.now() + 60_000; ; await scheduler.wait(10)) {
    const value = await read();
    if (holds(value)) return value;
    if (Date.now() > deadline) throw new Error(`Still ${JSON.stringify(value).slice(0, 500)}`);
  }
}

export function query(stub, text, ...bindings) {
  return runInDurableObject(stub, (_, { storage }) => storage.sql.exec(text, ...bindings).toArray());
}

export function changeRecord(stub, changes) {
  return query(stub, "UPDATE record SET json = json_patch(json, ?)", JSON.stringify(changes));
}

export async function isEmpty(stub) {
  const tables = await query(stub, "SELECT name FROM sqlite_master WHERE name NOT GLOB '_cf_*'");
  return tables.length === 0 && (await runInDurableObject(stub, (_, { storage }) => storage.getAlarm())) === null;
}

/** Ends the instance at once, as a crash does, and spares the test the seconds before an alarm is retried. */
export async function crash(newStub) {
  await runInDurableObject(newStub(), (_, state) => state.abort("crashed by the test")).catch(() => {});
  await runDurableObjectAlarm(newStub());
}

export function refusal({ status, body }) {
  return [status, body.code, ...(body.errors ?? []).map(({ pointer }) => pointer)];
}
