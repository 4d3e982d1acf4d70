import { afterAll, beforeAll, expect, test } from "vitest";
import { createClient, type IpogClient, IpogError, interruptionOf } from "../../sdk/typescript/index.ts";
import { optimize } from "../../src/library/index.ts";
import { type Server, startServer } from "../support/server.ts";

const REQUEST = { problem: { kind: "cec2013", function: 12, dimension: 10 }, maxEvaluations: 20_000, seed: 1 };
const BOX = [
  [-5, 5],
  [-5, 5],
];
const holedBowl = ([a, b]) => (a < -3 ? Number.NaN : (a - 1) * (a - 1) + (b + 2) * (b + 2));

let server: Server;
let ipog: IpogClient;
beforeAll(async () => {
  server = await startServer({ vars: { API_KEYS: "ann:k1,bob:k2" } });
  ipog = createClient({ url: server.url, apiKey: "k1" });
});
afterAll(() => server?.stop());

test("a request, a job and its events give one result", async () => {
  const result = await ipog.optimize(REQUEST);
  const { id } = await ipog.createJob(REQUEST);
  const seen = [];
  const job = await ipog.waitForJob(id, { onProgress: ({ status }) => seen.push(status) });
  expect([job.result, seen.at(-1)]).toEqual([result, "completed"]);
  const events = await Array.fromAsync(ipog.streamJobEvents({ id }));
  expect(events.at(-1).data.result).toEqual(result);
  await ipog.deleteJob({ id });
  await expect(ipog.getJob({ id })).rejects.toMatchObject({ code: "not-found", status: 404 });
});

test("a study is waited for", async () => {
  const { id } = await ipog.createStudy({
    problems: [REQUEST.problem],
    algorithms: ["mvmo"],
    runs: 2,
    maxEvaluations: 500,
  });
  expect(await ipog.waitForStudy(id)).toMatchObject({ status: "completed", rows: [{ runs: 2 }] });
});

test("a refusal is an IpogError with the service's details", async () => {
  const error = await ipog.optimize({ ...REQUEST, maxEvaluations: 1e9 }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(IpogError);
  expect(error).toMatchObject({ code: "budget-too-large", largestBudget: expect.any(Number) });
  expect(error.errors[0].pointer).toBe("/maxEvaluations");
  expect(() => createClient(server.url)).toThrow("createClient({ url })");
  await expect(createClient({ url: server.url }).getLimits()).rejects.toMatchObject({ code: "unauthorized" });
});

test("an answer that is lost on the way makes no second job", async () => {
  let calls = 0;
  async function lossy(url, init) {
    const response = await fetch(url, init);
    if (++calls === 1) throw new TypeError("fetch failed");
    return response;
  }
  const bob = createClient({ url: server.url, apiKey: "k2", fetch: lossy });
  const { id } = await bob.createJob(REQUEST);
  expect(calls).toBe(2);
  expect((await bob.listJobs()).jobs.map((job) => job.id)).toEqual([id]);
});

test("minimize goes on after the function throws, repeats no point, and matches the library", async () => {
  const settings = { seed: 5, maxEvaluations: 150 };
  let calls = 0;
  function fragile(x) {
    if (++calls === 40) throw new Error("out of licences");
    return holedBowl(x);
  }
  const options = { ...settings, idempotencyKey: "fragile" };
  await expect(ipog.minimize(fragile, BOX, options)).rejects.toThrow("out of licences");
  const result = await ipog.minimize(fragile, BOX, { ...options, concurrency: 3 });
  expect(result).toEqual(await optimize(holedBowl, BOX, settings));
  expect(calls).toBe(result.evaluations + 1);
});

test("an aborted minimize leaves the best so far, and goes on by its key", async () => {
  const settings = { seed: 5, maxEvaluations: 100 };
  const stop = new AbortController();
  let calls = 0;
  function objective(x) {
    if (++calls === 20) stop.abort();
    return holedBowl(x);
  }
  const error = await ipog.minimize(objective, BOX, { ...settings, signal: stop.signal }).catch((thrown) => thrown);
  expect(error).toBe(stop.signal.reason);
  const { result, job } = interruptionOf(error);
  expect([result.evaluations, result]).toEqual([20, (await ipog.getJob({ id: job.id })).result]);
  const ended = await ipog.minimize(objective, BOX, { ...settings, idempotencyKey: job.idempotencyKey });
  expect([ended, calls]).toEqual([await optimize(holedBowl, BOX, settings), ended.evaluations]);
});

test("values that could not be told are told on resuming", async () => {
  const settings = { seed: 5, maxEvaluations: 100 };
  let calls = 0;
  let down = false;
  const flaky = (url, init) => (down ? Promise.reject(new TypeError("fetch failed")) : fetch(url, init));
  const client = createClient({ url: server.url, apiKey: "k1", retries: 0, fetch: flaky });
  function objective(x) {
    down ||= ++calls === 20;
    return holedBowl(x);
  }
  const error = await client.minimize(objective, BOX, settings).catch((thrown) => thrown);
  expect(error.message).toBe("fetch failed");
  down = false;
  let later = 0;
  const ended = await interruptionOf(error).resume({ objective: (x) => ++later && holedBowl(x) });
  expect(ended).toEqual(await optimize(holedBowl, BOX, settings));
  expect(later).toBeLessThanOrEqual(ended.evaluations - 20);
});

test("a typed array is sent as a list", async () => {
  const variables = [{ name: "x", size: 2, lower: new Int8Array(2), upper: 9 }];
  const problem = { kind: "expression", expression: "x[0]*t[1]", variables, data: { t: Float64Array.of(2, 3) } };
  expect((await ipog.evaluate({ problem, points: [Float32Array.of(5, 0)] })).values).toEqual([15]);
});

test("minimize reports a function with no finite value", async () => {
  await expect(ipog.minimize(() => null, BOX, { maxEvaluations: 5 })).rejects.toMatchObject({
    code: "no-finite-value",
  });
});
