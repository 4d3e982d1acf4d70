// Each fixture is the storage of a release that was killed in mid-work; scripts/write-job-fixture.ts writes them.
import { runInDurableObject } from "cloudflare:test";
import { env } from "cloudflare:workers";
import { beforeAll, describe, expect, it } from "vitest";
import { app } from "../../../src/http/app.ts";
import { ENGINE_VERSION, optimize } from "../../../src/run/index.ts";

const fixtures = Object.values(import.meta.glob("./fixtures/*.json", { eager: true, import: "default" }));

async function call(method, path, body) {
  const response = await app.request(path, { method, body: JSON.stringify(body) }, env);
  expect(response.status, await response.clone().text()).toBe(200);
  return response.json();
}

function load({ schema, rows }, { sql }) {
  for (const statement of schema) sql.exec(statement);
  for (const [table, tuples] of Object.entries(rows)) {
    for (const tuple of tuples) {
      const values = tuple.map((value) => (value?.base64 ? Uint8Array.fromBase64(value.base64) : value));
      sql.exec(`INSERT INTO ${table} VALUES (${values.map(() => "?")})`, ...values);
    }
  }
  // Otherwise it would have expired.
  sql.exec("UPDATE record SET json = json_replace(json, '$.updatedAt', ?)", Date.now());
}

async function finish(id, status) {
  const path = `/v1/jobs/${id}`;
  if (status === "paused") await call("POST", `${path}/resume`);
  while (status === "waiting") {
    const { trials } = await call("POST", `${path}/ask`);
    const results = trials.map(({ id, x }) => ({ id, value: x[0] ** 2 + x[1] ** 2 + x[2] ** 2 }));
    ({ status } = await call("POST", `${path}/tell`, { results }));
  }
  return call("GET", `${path}?wait=30`);
}

it("has a fixture from an earlier engine", () => {
  expect(fixtures.some(({ engineVersion }) => engineVersion !== ENGINE_VERSION)).toBe(true);
});

describe.each(fixtures)("the storage of engine $engineVersion", ({ engineVersion, jobs, study, objects }) => {
  beforeAll(async () => {
    // Every fixture has the same owner, whose object holds one roster at a time.
    await runInDurableObject(env.OWNERS.getByName(objects.OWNERS[0].name), (_, { storage }) => storage.deleteAll());
    for (const [binding, stored] of Object.entries(objects)) {
      for (const object of stored) {
        await runInDurableObject(env[binding].getByName(object.name), (_, { storage }) => load(object, storage));
      }
    }
  });

  it.each(jobs)(
    "has a $status job that keeps its result and finishes",
    async ({ id, status, evaluations, best, request }) => {
      const opened = await call("GET", `/v1/jobs/${id}`);
      // The running job went on until the kill.
      if (status !== "running") expect(opened).toMatchObject({ status, evaluations, result: { best, engineVersion } });
      const { status: ending, result } = await finish(id, status);
      expect(ending).toBe("completed");
      expect(result.evaluations).toBeGreaterThanOrEqual(evaluations);
      expect(result.best.value).toBeLessThanOrEqual(best.value);
      const changed = engineVersion !== ENGINE_VERSION && status !== "completed";
      const warning = expect.stringContaining(`engine changed from ${engineVersion} to ${ENGINE_VERSION}`);
      expect(result.warnings).toEqual(changed ? [warning] : []);
      // If this fails, results have changed: raise ENGINE_VERSION.
      if (engineVersion === ENGINE_VERSION && status !== "waiting") expect(result).toEqual(optimize(request, "job"));
    },
  );

  it("lists its jobs", async () => {
    const page = await call("GET", "/v1/jobs");
    expect(page.jobs.map(({ id }) => id).reverse()).toEqual(jobs.map(({ id }) => id));
  });

  it("has a completed job that can be extended", async () => {
    const { id, evaluations, best } = jobs.find(({ status }) => status === "completed");
    await call("POST", `/v1/jobs/${id}/resume`, { additionalEvaluations: 100 });
    const { result } = await finish(id, "running");
    expect(result.evaluations).toBeGreaterThan(evaluations);
    expect(result.best.value).toBeLessThanOrEqual(best.value);
  });

  it("has a study that finishes", async () => {
    // The alarms were not stored with the fixture: reading an object restarts them.
    for (const { name } of objects.JOBS) await call("GET", `/v1/jobs/${name.split("/")[1]}`);
    const { status, completedRuns, failedRuns, totalRuns } = await call("GET", `/v1/studies/${study.id}?wait=30`);
    expect([status, completedRuns, failedRuns]).toEqual(["completed", totalRuns, 0]);
  });
});
