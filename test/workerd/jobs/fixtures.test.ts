// Each fixture is the storage of a release that was killed in mid-work. stored-states.test.ts has the other states.
import { beforeAll, describe, expect, it } from "vitest";
import { ENGINE_VERSION, optimize } from "../../../src/run/index.ts";
import { call, finish, loadStorage } from "./stored.ts";

const fixtures = Object.values(
  import.meta.glob(["./fixtures/*.json", "!**/*-states.json"], { eager: true, import: "default" }),
);

it("has a fixture from an earlier engine", () => {
  expect(fixtures.some(({ engineVersion }) => engineVersion !== ENGINE_VERSION)).toBe(true);
});

describe.each(fixtures)("the storage of engine $engineVersion", ({ engineVersion, jobs, study, objects }) => {
  beforeAll(() => loadStorage(objects));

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
