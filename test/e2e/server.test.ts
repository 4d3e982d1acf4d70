import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, beforeAll, expect, test } from "vitest";
import { OPTIMIZE_EXAMPLES } from "../../src/http/examples.ts";
import { optimize } from "../../src/run/index.ts";
import { REQUEST_LIMITS } from "../../src/schema/index.ts";
import { type Server, startServer } from "../support/server.ts";

const RATE_LIMIT = 60;
let server: Server;
beforeAll(async () => {
  server = await startServer({ vars: { API_KEYS: "ann:k1,bob:k2" }, flags: ["--rate-limit", String(RATE_LIMIT)] });
});
afterAll(() => server?.stop());

async function send(path, body, key = "k1") {
  const init = { method: body ? "POST" : "GET", body, duplex: "half", headers: { Authorization: `Bearer ${key}` } };
  const response = await fetch(server.url + path, init);
  return { status: response.status, headers: response.headers, body: await response.json() };
}

test("workerd gives the same bits as Node, to requests that arrive together", async () => {
  const requests = Object.values(OPTIMIZE_EXAMPLES).map(({ value }) => value);
  const answers = await Promise.all(requests.map((request) => send("/v1/optimize", JSON.stringify(request))));
  expect(answers.map(({ body }) => body)).toEqual(requests.map((request) => optimize(request)));
});

test("other requests are answered during a long run", async () => {
  const request = { problem: { kind: "cec2013", function: 9, dimension: 30 }, algorithm: "mvmo", seed: 1 };
  const run = send("/v1/optimize", JSON.stringify(request));
  await sleep(100);
  const first = await Promise.race([run, send("/health")]);
  expect(first.body.status).toBe("ok");
  expect((await run).status).toBe(200);
});

test("100,000 data values go in, and as many values come out", async () => {
  const t = Array.from({ length: 100_000 }, (_, k) => Math.sqrt(k));
  const variables = [{ name: "x", lower: 0, upper: 1 }];
  const problem = { kind: "expression", expression: "x*t[len(t)-1]", variables, data: { t } };
  const { body } = await send("/v1/evaluate", JSON.stringify({ problem, points: t.map((x) => [x]) }));
  expect(body.values).toEqual(t.map((x) => x * t.at(-1)));
});

test("a body over the cap gets its 413, whole or chunked, and the server goes on", async () => {
  const body = new Blob([new Uint8Array(3 * REQUEST_LIMITS.bodyBytes).fill(32)]);
  for (const sent of [body, body.stream()]) expect((await send("/v1/optimize", sent)).body.code).toBe("too-large");
  expect((await send("/v1/optimize", body, "wrong")).body.code).toBe("unauthorized");
  expect((await send("/health")).status).toBe(200);
});

test("the rate limit holds for each owner apart", async () => {
  // Two windows' worth, since one may end on the way.
  const answers = await Promise.all(Array.from({ length: 2 * RATE_LIMIT + 1 }, () => send("/v1/limits", null, "k2")));
  const refused = answers.find(({ status }) => status === 429);
  expect([refused.body.code, refused.headers.get("Retry-After")]).toEqual(["rate-limited", "10"]);
  expect((await send("/v1/limits")).status).toBe(200);
});

test("it comes back on the same port after kill -9", async () => {
  await server.restart();
  expect((await send("/v1/limits")).status).toBe(200);
});

test("SIGTERM to npm alone ends the server", async () => {
  process.kill(server.pid, "SIGTERM");
  const answers = () => fetch(`${server.url}/health`).then(Boolean, () => false);
  await expect.poll(answers, { timeout: 20_000 }).toBe(false);
});
