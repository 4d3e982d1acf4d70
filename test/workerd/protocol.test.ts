import { expect, test } from "vitest";
import { AlgorithmListSchema, FunctionListSchema } from "../../src/schema/catalog.ts";
import { ProblemDetailsSchema, REQUEST_LIMITS } from "../../src/schema/index.ts";
import { LimitsSchema } from "../../src/schema/service-limits.ts";
import { call } from "./call.ts";

const problem = { kind: "expression", expression: "α + 1", variables: [{ name: "α", lower: 0, upper: 1 }] };
const text = JSON.stringify({ problem, points: [[2]] });
const post = (body, headers = {}) => call("/v1/evaluate", { method: "POST", body, headers });

test.each([
  ["GET", "/nowhere", 404, null],
  ["GET", "/v1/%E0%A4", 404, null],
  ["GET", "/v1/optimize", 405, "POST"],
  ["OPTIONS", "/v1/evaluate/", 405, "POST"],
  ["DELETE", "/health", 405, "GET, HEAD"],
  ["POST", "/v1/optimize", 400, null],
])("%s %s is a %i with problem details", async (method, path, status, allow) => {
  const { headers, body, ...answer } = await call(path, { method });
  expect([answer.status, ProblemDetailsSchema.parse(body).status]).toEqual([status, status]);
  expect([headers.get("Content-Type"), headers.get("Allow")]).toEqual(["application/problem+json", allow]);
});

test.each([
  ["a form", text, "application/x-www-form-urlencoded"],
  ["text with a byte-order mark", `\ufeff${text}`, "text/plain"],
  ["UTF-16", Uint16Array.from(`\ufeff${text}`, (letter) => letter.charCodeAt(0)), "application/json"],
])("a body sent as %s is read", async (_, body, type) => {
  expect((await post(body, { "Content-Type": type })).body.values).toEqual([3]);
});

test("a body may fill the cap, and not pass it", async () => {
  const full = text + " ".repeat(REQUEST_LIMITS.bodyBytes - new TextEncoder().encode(text).length);
  expect((await post(full)).status).toBe(200);
  expect((await post(`${full} `)).body).toMatchObject({ status: 413, code: "too-large" });
});

test("an endless body is cut off", async () => {
  const body = new ReadableStream({ pull: (controller) => controller.enqueue(new Uint8Array(1 << 16).fill(32)) });
  expect((await post(body)).status).toBe(413);
});

test("a body that breaks off is the caller's fault", async () => {
  const body = new ReadableStream({ pull: (controller) => controller.error(new Error("hung up")) });
  expect((await post(body)).body.code).toBe("invalid-json");
});

test.each([
  ["/v1/functions", FunctionListSchema],
  ["/v1/algorithms", AlgorithmListSchema],
  ["/v1/limits", LimitsSchema],
])("%s gives just what its schema says", async (path, schema) => {
  const { body } = await call(path);
  expect(schema.parse(body)).toEqual(body);
});

test("/v1/limits reports this deployment's quota", async () => {
  expect((await call("/v1/limits", { bindings: { MAX_RUNNING_JOBS: "3" } })).body.runningJobs).toBe(3);
});
