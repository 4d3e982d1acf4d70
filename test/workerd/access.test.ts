import { afterEach, describe, expect, test, vi } from "vitest";
import { call } from "./call.ts";

const API_KEYS = "ann:first-secret, ann:second:secret,\nbob:third-secret\n";
const ask = (bindings, key, path = "/v1/limits") =>
  call(path, { bindings, headers: key ? { Authorization: `Bearer ${key}` } : {} });

function captureLog() {
  const lines = [];
  for (const level of ["log", "error"]) vi.spyOn(console, level).mockImplementation((line) => lines.push(line));
  return lines;
}
afterEach(() => vi.restoreAllMocks());

describe("keys", () => {
  test.each([undefined, "false", "", "0"])("with none, OPEN_ACCESS=%s leaves the API closed", async (OPEN_ACCESS) => {
    const { status, headers, body } = await ask({ OPEN_ACCESS }, "anything");
    expect([status, body.code]).toEqual([401, "unauthorized"]);
    expect(headers.get("WWW-Authenticate")).toMatch(/^Bearer/);
  });

  test("each belongs to its name", async () => {
    const log = captureLog();
    for (const key of ["first-secret", "second:secret", "third-secret"]) await ask({ API_KEYS }, key);
    expect(log.map((line) => JSON.parse(line))).toMatchObject(
      ["ann", "ann", "bob"].map((owner) => ({ owner, status: 200 })),
    );
  });

  test.each([undefined, "first-secre", "first-secrets", "ann", "ann:first-secret"])(
    "%s is refused though the API was opened",
    async (key) => {
      expect((await ask({ API_KEYS, OPEN_ACCESS: "true" }, key)).status).toBe(401);
    },
  );

  test.each(["k1", "ann:k1,k2", "ann:k1,bob:", ":k1", "ann:k1,bob:k1", "ann:k1 bob:k2", ",", " "])(
    "the malformed secret %j admits nobody",
    async (secret) => {
      for (const key of ["k1", undefined]) {
        expect((await ask({ API_KEYS: secret, OPEN_ACCESS: "true" }, key)).status).toBe(401);
      }
    },
  );

  test.each(["/health", "/openapi.json"])("%s needs none", async (path) => {
    expect((await ask({ API_KEYS }, undefined, path)).status).toBe(200);
  });

  test("every operation under /v1 needs one", async () => {
    const { paths } = (await call("/openapi.json")).body;
    for (const path of Object.keys(paths).filter((name) => name !== "/health")) {
      for (const method of Object.keys(paths[path])) {
        expect((await call(path, { method, bindings: { API_KEYS } })).status, `${method} ${path}`).toBe(401);
      }
    }
  });
});

describe("the log", () => {
  test("has one line for a request, with the id of its answer and no key", async () => {
    const log = captureLog();
    const { headers, body } = await ask({ API_KEYS }, "wrong-secret", "/v1/first-secret?key=first-secret");
    expect(log).toHaveLength(1);
    expect(JSON.parse(log[0])).toMatchObject({ requestId: body.requestId, status: 401, code: "unauthorized" });
    expect(headers.get("X-Request-Id")).toBe(body.requestId);
    expect(log[0]).not.toContain("secret");
  });

  test.each([
    [{}, 500, "internal-error"],
    [{ retryable: true }, 503, "unavailable"],
  ])("has the cause of a failure %j, which the answer does not", async (marks, status, code) => {
    const log = captureLog();
    const limit = () => Promise.reject(Object.assign(new Error("inner cause"), marks));
    const { body } = await ask({ RATE_LIMITER: { limit } });
    expect(body).toMatchObject({ status, code });
    expect(JSON.stringify(body)).not.toContain("inner cause");
    expect(log).toEqual([expect.stringContaining("inner cause")]);
  });
});

describe("other origins", () => {
  const Origin = "https://app.example";
  const allowed = ({ headers }) => headers.get("Access-Control-Allow-Origin");
  const from = (CORS_ORIGINS, init = {}) =>
    call("/v1/optimize", { headers: { Origin }, json: {}, bindings: { CORS_ORIGINS, API_KEYS }, ...init });

  test("may read answers, errors too, only when listed", async () => {
    expect(allowed(await from(""))).toBeNull();
    expect(allowed(await from("https://other.example"))).toBeNull();
    expect(allowed(await from(`https://other.example, ${Origin}/`))).toBe(Origin);
    expect(allowed(await from("*"))).toBe("*");
  });

  test("need no key for a preflight", async () => {
    const { status, headers } = await from(Origin, { method: "OPTIONS" });
    expect(status).toBe(204);
    expect(headers.get("Access-Control-Allow-Headers")).toContain("Idempotency-Key");
  });

  test("cannot make a browser post to an open service unless listed", async () => {
    const headers = { Origin, "Sec-Fetch-Site": "cross-site" };
    expect((await from("", { headers, bindings: {} })).status).toBe(401);
    expect((await from("", { headers, bindings: { CORS_ORIGINS: Origin } })).status).toBe(422);
  });
});
