import { listDurableObjectIds, runDurableObjectAlarm } from "cloudflare:test";
import { env } from "cloudflare:workers";
import { describe, expect, it } from "vitest";
import { JobSchema } from "../../../src/schema/job.ts";
import { changeRecord, DAY, ENDLESS, isEmpty, NOWHERE_FINITE, newCaller, refusal, SHORT } from "./support.ts";

const api = newCaller();

describe("a job", () => {
  it("is accepted, and ends with the result of /v1/optimize", async () => {
    const { status, headers, body: job } = await api.send("POST", "/v1/jobs", SHORT);
    expect([status, headers.get("Location")]).toEqual([202, `/v1/jobs/${job.id}`]);
    expect(job).toMatchObject({ status: "running", evaluations: 0, maxEvaluations: 300, result: null, failure: null });
    const done = JobSchema.strict().parse(await api.finish(job));
    expect(done).toMatchObject({
      status: "completed",
      evaluations: 300,
      result: await api.post("/v1/optimize", SHORT),
    });
    expect(Date.parse(done.expiresAt) - Date.parse(done.updatedAt)).toBe(30 * DAY);
  });

  it("keeps a drawn seed, the sign of a zero, and names that JavaScript treats specially", async () => {
    const problem = `{"kind": "expression", "expression": "__proto__^2 + atan2(constructor, -1)",
      "variables": [{"name": "__proto__", "lower": -1, "upper": 2}], "data": {"constructor": -0.0}}`;
    const { result } = await api.finish(await api.start(`{"problem": ${problem}, "maxEvaluations": 200}`));
    const repeat = await api.post(
      "/v1/optimize",
      `{"problem": ${problem}, "maxEvaluations": 200, "seed": ${result.seed}}`,
    );
    expect(JSON.stringify(result)).toBe(JSON.stringify(repeat));
    expect(Object.keys(result.best.variables)).toEqual(["__proto__"]);
    expect(result.best.value).toBeLessThan(0);
  });

  it("gives back its request, settled so that it repeats the job", async () => {
    const request = `{"problem": {"kind": "expression", "expression": "__proto__^2 + atan2(c, -1)", "optimum": null,
      "variables": [{"name": "__proto__", "lower": -1, "upper": 2}], "data": {"c": -0.0}}, "start": [[1]], "target": -3}`;
    const { id, result } = await api.finish(await api.start(request));
    await api.post(`/v1/jobs/${id}/resume`, { additionalEvaluations: 5 });
    const path = `/v1/jobs/${id}/request`;
    const settled = { algorithm: "ipog-mvmo", seed: result.seed, maxEvaluations: 10_000, start: [[1]], target: -3 };
    expect(await api.get(path)).toMatchObject(settled);
    const repeat = await api.post("/v1/optimize", await (await api.fetch("GET", path)).text());
    expect(JSON.stringify(repeat)).toBe(JSON.stringify(result));
    expect(refusal(await newCaller().send("GET", path))).toEqual([404, "not-found"]);
    await api.send("DELETE", `/v1/jobs/${id}`);
    expect(refusal(await api.send("GET", path))).toEqual([404, "not-found"]);
  });

  it("starts from an earlier archive as from its points, as /v1/optimize does", async () => {
    const { archive } = await api.post("/v1/optimize", SHORT);
    const result = await api.post("/v1/optimize", { ...SHORT, start: archive.map(({ x }) => x) });
    expect(await api.post("/v1/optimize", { ...SHORT, start: archive })).toEqual(result);
    expect((await api.finish(await api.start({ ...SHORT, start: archive }))).result).toEqual(result);
  });

  it("is named to a request with any budget too large, but has a largest of its own", async () => {
    for (const maxEvaluations of [1e9 + 1, 1e30]) {
      const send = async (path) => refusal(await api.send("POST", path, { ...SHORT, maxEvaluations }));
      expect(await send("/v1/optimize")).toEqual([422, "budget-too-large", "/maxEvaluations"]);
      expect(await send("/v1/jobs")).toEqual([422, "invalid-request", "/maxEvaluations"]);
    }
  });

  it.each([undefined, "\r\n", "null", "{}"])("resumes with the body %j", async (body) => {
    const { id } = await api.post(`/v1/jobs/${(await api.start(ENDLESS)).id}/pause`);
    expect((await api.post(`/v1/jobs/${id}/resume`, body)).status).toBe("running");
  });

  it("is refused at once if its problem is faulty", async () => {
    const answer = await api.send("POST", "/v1/jobs", { problem: { ...NOWHERE_FINITE, expression: "2x" } });
    expect(refusal(answer)).toEqual([422, "invalid-expression", "/problem/expression"]);
  });

  it("fails if it finds no finite value", async () => {
    const job = await api.finish(await api.start({ problem: NOWHERE_FINITE, maxEvaluations: 50 }));
    expect(job).toMatchObject({ status: "failed", result: null, failure: { code: "no-finite-value" } });
  });

  it("holds a long poll only as long as asked", async () => {
    const { id } = await api.start(ENDLESS);
    expect((await api.get(`/v1/jobs/${id}?wait=0.05`)).status).toBe("running");
    for (const wait of ["31", "-1", "soon"]) {
      expect(refusal(await api.send("GET", `/v1/jobs/${id}?wait=${wait}`))).toEqual([422, "invalid-request", "/wait"]);
    }
  });

  it.each([
    ["pause", "paused"],
    ["cancel", "cancelled"],
  ])("keeps its result on %s, which ends a long poll and may be repeated", async (verb, status) => {
    const job = await api.progress(await api.start(ENDLESS));
    const poll = api.finish(job);
    const stopped = await api.post(`/v1/jobs/${job.id}/${verb}`);
    expect(stopped).toMatchObject({ status, result: { stopReason: null, evaluations: stopped.evaluations } });
    expect(await poll).toEqual(stopped);
    await runDurableObjectAlarm(api.job(job));
    expect(await api.post(`/v1/jobs/${job.id}/${verb}`)).toEqual(stopped);
  });

  it("refuses what its state does not allow", async () => {
    const completed = await api.finish(await api.start(SHORT));
    const cancelled = await api.post(`/v1/jobs/${(await api.start(ENDLESS)).id}/cancel`);
    const calls = ["pause", "cancel", "resume", "ask"].map((verb) => `${completed.id}/${verb}`);
    for (const call of [...calls, `${cancelled.id}/pause`, `${cancelled.id}/resume`]) {
      expect(refusal(await api.send("POST", `/v1/jobs/${call}`)), call).toEqual([409, "wrong-state"]);
    }
  });

  it("is deleted with all its storage, even while it runs", async () => {
    const job = await api.progress(await api.start(ENDLESS));
    const poll = api.send("GET", `/v1/jobs/${job.id}?wait=30`);
    expect((await api.send("DELETE", `/v1/jobs/${job.id}`)).status).toBe(204);
    expect(refusal(await poll)).toEqual([404, "not-found"]);
    expect((await api.send("DELETE", `/v1/jobs/${job.id}`)).status).toBe(404);
    expect((await api.send("POST", `/v1/jobs/${job.id}/resume`)).status).toBe(404);
    expect(await isEmpty(api.job(job))).toBe(true);
  });

  it("expires 30 days after its last change, with its idempotency key", async () => {
    const key = { "Idempotency-Key": "expiring" };
    const job = await api.finish(await api.start(SHORT, key));
    await changeRecord(api.job(job), { updatedAt: Date.now() - 29 * DAY });
    expect(await runDurableObjectAlarm(api.job(job))).toBe(true);
    expect((await api.start(SHORT, key)).id).toBe(job.id);
    await changeRecord(api.job(job), { updatedAt: Date.now() - 30 * DAY });
    expect(await runDurableObjectAlarm(api.job(job))).toBe(true);
    expect(await isEmpty(api.job(job))).toBe(true);
    expect((await api.start(SHORT, key)).id).not.toBe(job.id);
  });

  it("is unknown to another owner, and an unknown id wakes no object", async () => {
    const { id } = await api.finish(await api.start(SHORT));
    const objects = (await listDurableObjectIds(env.JOBS)).length;
    const other = newCaller();
    for (const path of [id, "0".repeat(32), "nothing", `${id}/events`]) {
      expect(refusal(await other.send("GET", `/v1/jobs/${path}`))).toEqual([404, "not-found"]);
    }
    expect((await other.send("DELETE", `/v1/jobs/${id}`)).status).toBe(404);
    expect(await other.get("/v1/jobs")).toEqual({ jobs: [], nextPageToken: null });
    expect(await isEmpty(other.roster())).toBe(true);
    expect((await listDurableObjectIds(env.JOBS)).length).toBe(objects);
  });
});

describe("additionalEvaluations", () => {
  it("take a completed job further, once for each idempotency key", async () => {
    const first = await api.finish(await api.start(SHORT));
    const extend = (additionalEvaluations) =>
      api.send("POST", `/v1/jobs/${first.id}/resume`, { additionalEvaluations }, { "Idempotency-Key": "more" });
    const answers = await Promise.all([extend(500), extend(500)]);
    expect(answers.map(({ body }) => body.maxEvaluations)).toEqual([800, 800]);
    const second = await api.finish(first);
    expect(second).toMatchObject({ status: "completed", evaluations: 800 });
    expect(second.result.best.value).toBeLessThanOrEqual(first.result.best.value);
    expect((await extend(500)).body).toEqual(second);
    expect(refusal(await extend(501))).toEqual([422, "idempotency-mismatch"]);
  });

  it("stop at the largest budget", async () => {
    const { id } = await api.start(ENDLESS);
    const answer = await api.send("POST", `/v1/jobs/${id}/resume`, { additionalEvaluations: 1 });
    expect(refusal(answer)).toEqual([422, "invalid-request", "/additionalEvaluations"]);
  });

  it("leave a job completed that has reached its target", async () => {
    const { id } = await api.finish(await api.start({ ...SHORT, target: 1e3 }));
    const job = await api.post(`/v1/jobs/${id}/resume`, { additionalEvaluations: 100 });
    expect(job).toMatchObject({ status: "completed", result: { stopReason: "target" } });
  });
});

describe("events", () => {
  function parse(text) {
    const events = text.split("\n\n").filter((block) => block.startsWith("event"));
    return events.map((block) => Object.fromEntries(block.split("\n").map((line) => line.split(/: (.*)/s, 2))));
  }

  it("lead to the final job, and resume from the last id", async () => {
    const job = await api.start({ ...SHORT, maxEvaluations: 3000 });
    const path = `/v1/jobs/${job.id}/events`;
    const { headers, body } = await api.send("GET", path);
    expect(headers.get("Content-Type")).toBe("text/event-stream");
    const events = parse(body);
    const last = events.at(-1);
    expect(events.map(({ event }) => event).join(" ")).toMatch(/^(progress )+done$/);
    expect(events.every(({ id }, k) => k === 0 || Number(id) > Number(events[k - 1].id))).toBe(true);
    expect(JSON.parse(last.data)).toEqual(await api.finish(job));
    expect(parse(await api.get(path, { "Last-Event-ID": events[0].id }))).toEqual([last]);
    expect((await api.send("GET", path, undefined, { "Last-Event-ID": last.id })).status).toBe(204);
  });

  it("go on through a pause", async () => {
    const { id } = await api.post(`/v1/jobs/${(await api.start(ENDLESS)).id}/pause`);
    const stream = await api.fetch("GET", `/v1/jobs/${id}/events`);
    const text = stream.text();
    await api.post(`/v1/jobs/${id}/cancel`);
    expect(parse(await text).map(({ data }) => JSON.parse(data).status)).toEqual(["paused", "cancelled"]);
  });
});
