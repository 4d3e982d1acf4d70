// Each fixture holds a release's jobs and studies in every state; scripts/write-job-fixture.ts writes them.

import { beforeAll, describe, expect, it } from "vitest";
import { ENGINE_VERSION } from "../../../src/run/index.ts";
import { call, finish, loadStorage, unzip } from "./stored.ts";

const fixtures = Object.values(import.meta.glob("./fixtures/*-states.json", { eager: true, import: "default" }));

function expectNoWorse({ best }, before, { problem }) {
  const sign = problem.sense === "maximize" ? -1 : 1;
  if (!before.best.feasible) expect(best.violation).toBeLessThanOrEqual(before.best.violation);
  else expect([best.feasible, sign * best.value <= sign * before.best.value]).toEqual([true, true]);
}

describe.each(fixtures)("every state stored by engine $engineVersion", ({ jobs, studies, answers, objects }) => {
  const named = (name) => jobs.find((job) => job.name === name);
  const withStatus = (...statuses) => jobs.filter(({ status }) => statuses.includes(status));
  beforeAll(() => loadStorage(objects));

  it("gives every answer that its release gave, with nothing lost or changed", async () => {
    for (const [path, { updatedAt, expiresAt, ...answer }] of Object.entries(await unzip(answers).json())) {
      expect(await call(path.endsWith("/ask") ? "POST" : "GET", path), path).toMatchObject(answer);
    }
  });

  it("lists its jobs and studies in their order", async () => {
    const ids = (items) => items.map(({ id }) => id);
    expect(ids((await call("GET", "/v1/jobs?pageSize=100")).jobs).reverse()).toEqual(ids(jobs));
    expect(ids((await call("GET", "/v1/studies")).studies).reverse()).toEqual(ids(studies));
  });

  it("knows the idempotency key of each job and study", async () => {
    for (const [collection, items] of Object.entries({ jobs, studies })) {
      for (const { id, name: key, request } of items) {
        expect((await call("POST", `/v1/${collection}`, request, { key, status: 202 })).id).toBe(id);
      }
    }
    const other = await call("POST", "/v1/jobs", jobs[1].request, { key: jobs[0].name, status: 422 });
    expect(other.code).toBe("idempotency-mismatch");
  });

  it("takes a repeated resume only once", async () => {
    const { id, name: key, resume, request } = named("resumed");
    const job = await call("POST", `/v1/jobs/${id}/resume`, resume, { key });
    expect(job.maxEvaluations).toBe(request.maxEvaluations + resume.additionalEvaluations);
  });

  it.each(jobs.filter(({ told }) => told))("remembers the values of the job $name", async ({ id, told }) => {
    const { evaluations } = await call("GET", `/v1/jobs/${id}`);
    expect((await call("POST", `/v1/jobs/${id}/tell`, { results: told })).evaluations).toBe(evaluations);
    await call("POST", `/v1/jobs/${id}/tell`, { results: [{ id: told.at(-1).id, value: -1 }] }, { status: 409 });
  });

  it.each(withStatus("running", "paused", "waiting"))("finishes the job $name", async ({ id, status, request }) => {
    const before = await call("GET", `/v1/jobs/${id}`);
    const { status: ending, result } = await finish(id, status);
    expect([ending, result.algorithm, result.seed]).toEqual([
      "completed",
      request.algorithm ?? "ipog-mvmo",
      request.seed,
    ]);
    expect(result.evaluations).toBeGreaterThanOrEqual(before.evaluations);
    expect(result.evaluations).toBeLessThanOrEqual(request.maxEvaluations);
    if (before.result) expectNoWorse(result, before.result, request);
  });

  it.each([...withStatus("completed"), named("failed in a slice")])(
    "extends the job $name",
    async ({ id, request }) => {
      const before = await call("GET", `/v1/jobs/${id}`);
      await call("POST", `/v1/jobs/${id}/resume`, { additionalEvaluations: 100 });
      const { status, maxEvaluations, result } = await finish(id, "running");
      expect([status, maxEvaluations]).toEqual(["completed", before.maxEvaluations + 100]);
      expect(result.evaluations).toBeGreaterThanOrEqual(before.evaluations);
      expectNoWorse(result, before.result, request);
    },
  );

  it("tries again where no value was finite, and leaves a cancelled job alone", async () => {
    const { id } = named("never finite");
    await call("POST", `/v1/jobs/${id}/resume`, { additionalEvaluations: 10 });
    expect(await finish(id, "running")).toMatchObject({ maxEvaluations: 30, failure: { code: "no-finite-value" } });
    await call("POST", `/v1/jobs/${named("cancelled").id}/resume`, {}, { status: 409 });
  });

  it("finishes the study in mid-run", async () => {
    // The alarms were not stored with the fixture: reading an object restarts them.
    for (const { name } of objects.JOBS) await call("GET", `/v1/jobs/${name.split("/")[1]}`);
    const { id, request } = studies.find(({ status }) => status === "running");
    const study = await call("GET", `/v1/studies/${id}?wait=30`);
    expect(study).toMatchObject({ status: "completed", completedRuns: request.runs, failedRuns: 0 });
    expect(study.engineVersions).toEqual([...new Set(["0.1.0", ENGINE_VERSION])]);
  });
});
