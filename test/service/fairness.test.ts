import { once } from "node:events";
import { connect } from "node:net";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { createClient } from "../../sdk/typescript/index.ts";
import { optimize } from "../../src/run/index.ts";
import { bulkyCall, gradientsCall, HEAVY_CALL, KEYS, SMALL_CALL, send, startLoad } from "../support/calls.ts";
import { type Server, startServer, workerdProcesses } from "../support/server.ts";

const PATIENCE = { timeout: 60_000 };
/** Several slices long. */
const MEDIUM_CALL = { ...HEAVY_CALL, maxEvaluations: 10_000 };

let server: Server;

function serveWith(workers) {
  beforeAll(async () => {
    server = await startServer({ vars: KEYS, flags: ["--workers", String(workers)], prebuilt: true });
  });
  afterAll(() => server?.stop());
}

const hangUps = () => server.output().split('"status":499').length - 1;

/** At the end of the test its callers hang up, and the server has to drop every call that it has not answered. */
function load(count, request) {
  const before = hangUps();
  const started = startLoad(server, count, request);
  onTestFinished(async () => {
    await started.hangUp();
    await expect.poll(hangUps, PATIENCE).toBeGreaterThan(before);
  });
  return started;
}

async function overtakeHeavyCalls(workers) {
  const heavy = startLoad(server, 8, HEAVY_CALL);
  await sleep(300);
  for (const key of ["ann", "bob"]) {
    expect((await send(server, "/v1/optimize", { body: SMALL_CALL, key })).body).toEqual(optimize(SMALL_CALL));
  }
  const refused = await send(server, "/v1/optimize", { body: { ...HEAVY_CALL, maxEvaluations: 1e9 } });
  expect(refused.body.code).toBe("budget-too-large");
  const medium = await send(server, "/v1/optimize", { body: MEDIUM_CALL, key: "bob" });
  expect(heavy.answers.length).toBeLessThanOrEqual(workers);
  await heavy.hangUp();
  await expect.poll(hangUps, PATIENCE).toBeGreaterThanOrEqual(8 - workers);
  expect(medium.body).toEqual(optimize(MEDIUM_CALL));
}

describe("with one worker", () => {
  serveWith(1);

  test("heavy calls hold up neither small calls nor refusals, and stop when their caller hangs up", () =>
    overtakeHeavyCalls(1));

  test("a full queue refuses its owner's heavy calls only", async () => {
    const { answers } = load(36, HEAVY_CALL);
    await expect.poll(() => answers.length, PATIENCE).toBeGreaterThan(0);
    const [{ status, body, headers }] = answers;
    expect([status, body.code, headers.get("Retry-After")]).toEqual([429, "rate-limited", "3"]);
    expect((await send(server, "/v1/optimize", { body: SMALL_CALL })).status).toBe(200);
    expect((await send(server, "/v1/optimize", { body: MEDIUM_CALL, key: "bob" })).status).toBe(200);
  });

  test("a long /v1/evaluate lets other requests in, and gives the values of a short one", async () => {
    const request = gradientsCall(600);
    let ended = false;
    const long = send(server, "/v1/evaluate", { body: request }).finally(() => {
      ended = true;
    });
    await sleep(150);
    const short = await send(server, "/v1/evaluate", { body: { ...request, points: request.points.slice(-1) } });
    expect(ended).toBe(false);
    const { values, gradients } = (await long).body;
    expect([values.length, gradients.length]).toEqual([600, 600]);
    expect(short.body).toMatchObject({ values: values.slice(-1), gradients: gradients.slice(-1) });
  });

  test("the client sends a call that timed out only once", async () => {
    let sent = 0;
    const counting = (...args) => {
      sent++;
      return fetch(...args);
    };
    const client = createClient({ url: server.url, apiKey: "ann", timeout: 100, fetch: counting });
    await expect(client.optimize(HEAVY_CALL)).rejects.toThrow(/timed out/);
    expect(sent).toBe(1);
  });

  test("a caller who closes its sending half still gets a quick answer", async () => {
    const socket = connect(server.port, "127.0.0.1");
    await once(socket, "connect");
    socket.end("GET /health HTTP/1.1\r\nHost: localhost\r\n\r\n");
    expect(await text(socket)).toContain('"status":"ok"');
  });
});

describe("with two workers", () => {
  serveWith(2);

  test("heavy calls hold up neither small calls nor refusals, and stop when their caller hangs up", () =>
    overtakeHeavyCalls(2));

  test("large bodies are admitted by their bytes, and leave room for another owner", async () => {
    const request = bulkyCall();
    const { answers } = load(12, request);
    const other = await send(server, "/v1/optimize", { body: { ...request, maxEvaluations: 20 }, key: "bob" });
    expect(other.status).toBe(200);
    await expect.poll(() => answers.some(({ status }) => status === 429), PATIENCE).toBe(true);
  });

  test("killing the compute processes changes no result, and they come back", async () => {
    const request = { ...HEAVY_CALL, maxEvaluations: 20_000 };
    const { id } = (await send(server, "/v1/jobs", { body: request })).body;
    const call = send(server, "/v1/optimize", { body: request });
    await sleep(150);
    const { compute } = workerdProcesses(server);
    expect(compute).toHaveLength(2);
    for (const pid of compute) process.kill(pid, "SIGKILL");
    const job = await send(server, `/v1/jobs/${id}?wait=30`);
    const expected = optimize(request);
    expect([(await call).body, job.body.result]).toEqual([expected, expected]);

    const failures = () => server.output().split("call-failed").length;
    const computesElsewhere = async () => {
      const before = failures();
      await Promise.all([1, 2].map(() => send(server, "/v1/optimize", { body: MEDIUM_CALL })));
      return failures() === before;
    };
    expect(failures()).toBeGreaterThan(1);
    await expect.poll(computesElsewhere, PATIENCE).toBe(true);
  });
});
