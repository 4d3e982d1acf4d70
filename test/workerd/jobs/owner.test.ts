import { runDurableObjectAlarm, runInDurableObject } from "cloudflare:test";
import { afterEach, describe, expect, it, vi } from "vitest";
import { newId } from "../../../src/jobs/ids.ts";
import { Executor } from "../../../src/jobs/job/executor.ts";
import { configure, ENDLESS, isEmpty, newCaller, query, refusal, SHORT } from "./support.ts";

afterEach(() => vi.restoreAllMocks());

async function runWatchdog(api) {
  await query(api.roster(), "UPDATE roster SET checkAt = 0");
  await runInDurableObject(api.roster(), (owner) => owner.alarm());
}

describe("an idempotency key", () => {
  const key = { "Idempotency-Key": "once" };

  it("makes one job of requests that arrive at once, whatever the order of their fields", async () => {
    const api = newCaller();
    const { seed: _, ...request } = SHORT;
    const reordered = Object.fromEntries(Object.entries(request).reverse());
    const jobs = await Promise.all([request, reordered, request].map((body) => api.start(body, key)));
    expect(new Set(jobs.map(({ id }) => id)).size).toBe(1);
    const done = await api.finish(jobs[0]);
    expect(await api.start(request, key)).toEqual(done);
    expect((await api.get("/v1/jobs")).jobs).toEqual([done]);
  });

  it("is tied to its request and its owner", async () => {
    const api = newCaller();
    const { id } = await api.start(SHORT, key);
    expect(refusal(await api.send("POST", "/v1/jobs", { ...SHORT, seed: 2 }, key))).toEqual([
      422,
      "idempotency-mismatch",
    ]);
    expect((await newCaller().start(SHORT, key)).id).not.toBe(id);
  });

  it("has a limited length", async () => {
    const answer = await newCaller().send("POST", "/v1/jobs", SHORT, { "Idempotency-Key": "k".repeat(256) });
    expect(refusal(answer)).toEqual([422, "invalid-request", "/Idempotency-Key"]);
  });
});

describe("the listing", () => {
  it("pages newest first, undisturbed by jobs that come and go", async () => {
    const api = newCaller();
    const ids = [];
    for (let k = 0; k < 9; k++) ids.unshift((await api.start({ ...SHORT, maxEvaluations: 1 })).id);
    const first = await api.get("/v1/jobs?pageSize=7");
    await api.start(SHORT);
    await api.send("DELETE", `/v1/jobs/${ids[6]}`);
    const second = await api.get(`/v1/jobs?pageSize=2&pageToken=${first.nextPageToken}`);
    expect([...first.jobs, ...second.jobs].map(({ id }) => id)).toEqual(ids);
    expect(second.nextPageToken).toBeNull();
    expect((await api.get("/v1/jobs?pageSize=1000")).jobs).toHaveLength(9);
  });

  it.each(["pageSize=0", "pageSize=1.5", "pageToken=x"])("refuses %s", async (parameter) => {
    const answer = await newCaller().send("GET", `/v1/jobs?${parameter}`);
    expect(refusal(answer)).toEqual([422, "invalid-request", `/${parameter.split("=")[0]}`]);
  });
});

describe("the quota", () => {
  it("admits no more than its number of jobs that arrive at once, for each owner", async () => {
    configure({ MAX_RUNNING_JOBS: 2 });
    const api = newCaller();
    const answers = await Promise.all([1, 2, 3, 4].map(() => api.send("POST", "/v1/jobs", ENDLESS)));
    expect(answers.map(({ status }) => status).sort()).toEqual([202, 202, 429, 429]);
    const { body, headers } = answers.find(({ status }) => status === 429);
    expect([body.code, headers.get("Retry-After")]).toEqual(["quota-exceeded", "5"]);
    await newCaller().start(ENDLESS);
  });

  it("is freed by every way of stopping, and taken again by a resume but not by a repeated request", async () => {
    configure({ MAX_RUNNING_JOBS: 1 });
    const api = newCaller();
    await api.finish(await api.start(SHORT));
    // On a busy machine its first trials may take a second slice, until which it is running.
    await api.finish(await api.start({ problem: { kind: "external", variables: SHORT.problem.variables } }));
    await api.post(`/v1/jobs/${(await api.start(ENDLESS)).id}/cancel`);
    await api.send("DELETE", `/v1/jobs/${(await api.start(ENDLESS)).id}`);
    const paused = await api.post(`/v1/jobs/${(await api.start(ENDLESS)).id}/pause`);
    const running = await api.start(ENDLESS, { "Idempotency-Key": "k" });
    await api.start(ENDLESS, { "Idempotency-Key": "k" });
    expect(refusal(await api.send("POST", `/v1/jobs/${paused.id}/resume`))).toEqual([429, "quota-exceeded"]);
    await api.post(`/v1/jobs/${running.id}/pause`);
    await api.post(`/v1/jobs/${paused.id}/resume`);
    expect((await api.send("POST", "/v1/jobs", SHORT)).status).toBe(429);
  });
});

it("keeps listing a running job whose storage is lost, and frees its slot", async () => {
  configure({ MAX_RUNNING_JOBS: 1 });
  const api = newCaller();
  const job = await api.start(ENDLESS);
  await api.job(job).erase();
  await runWatchdog(api);
  expect((await api.get("/v1/jobs")).jobs).toMatchObject([{ id: job.id, status: "failed" }]);
  await api.start(SHORT);
});

describe("a crash between the owner's write and the job's", () => {
  it("leaks no slot if the job was never created", async () => {
    configure({ MAX_RUNNING_JOBS: 1 });
    const api = newCaller();
    await api.roster().admit({ owner: api.owner, id: await newId(api.owner), kind: "job" });
    expect((await api.get("/v1/jobs")).jobs).toEqual([]);
    expect((await api.send("POST", "/v1/jobs", SHORT)).status).toBe(429);
    await runWatchdog(api);
    expect(await query(api.roster(), "SELECT * FROM roster")).toEqual([]);
    await api.start(SHORT);
  });

  it("leaks no slot if the job was never resumed", async () => {
    configure({ MAX_RUNNING_JOBS: 1 });
    const api = newCaller();
    const { id } = await api.post(`/v1/jobs/${(await api.start(ENDLESS)).id}/pause`);
    await api.roster().admit({ owner: api.owner, id, kind: "job" });
    await runWatchdog(api);
    await api.start(SHORT);
  });

  it("leaves no orphan if the job was created after the owner gave up on it", async () => {
    const api = newCaller();
    const address = { owner: api.owner, id: await newId(api.owner) };
    const { problem, ...settings } = SHORT;
    const texts = { problem: JSON.stringify(problem), settings: JSON.stringify(settings) };
    await api.job(address).create(address, { ...texts, maxEvaluations: 300, external: false, study: null });
    const job = await api.finish(address);
    expect((await api.get("/v1/jobs")).jobs).toEqual([job]);
  });

  it("still ends a deletion", async () => {
    const api = newCaller();
    const job = await api.start(ENDLESS);
    const deliver = vi.spyOn(Executor.prototype, "deliver").mockRejectedValue(new Error("unreachable"));
    expect((await api.send("DELETE", `/v1/jobs/${job.id}`)).status).toBe(204);
    expect((await api.send("GET", `/v1/jobs/${job.id}`)).status).toBe(404);
    deliver.mockRestore();
    await runDurableObjectAlarm(api.job(job));
    expect(await query(api.roster(), "SELECT * FROM roster")).toEqual([]);
    expect(await isEmpty(api.job(job))).toBe(true);
  });
});
