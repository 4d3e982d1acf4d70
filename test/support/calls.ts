// Single calls to a real server, and the loads that tests and benchmarks put on it.
import type { RunRequest } from "../../src/run/index.ts";
import type { Server } from "./server.ts";

/** Each key is also its owner's name. */
export const KEYS = { API_KEYS: "ann:ann,bob:bob" };

/** Some seconds of work, whatever the engine: the optimum is out of reach. */
export const HEAVY_CALL: RunRequest = {
  problem: { kind: "cec2013", function: 24, dimension: 50 },
  algorithm: "mvmo",
  seed: 1,
};
export const SMALL_CALL: RunRequest = {
  problem: { kind: "cec2013", function: 24, dimension: 10 },
  seed: 1,
  maxEvaluations: 100,
};

/** A body of 2.1 MB whose run spends its whole budget. */
export function bulkyCall(): RunRequest {
  const y = Array.from({ length: 108_000 }, (_, k) => Math.sin(k));
  const variables = [{ name: "x", size: 2, lower: -50, upper: 40 }];
  const expression = "sum(abs(sin(x[0]*y[i] + x[1]) - y[i]) for i in 0..len(y)-1)";
  return { problem: { kind: "expression", expression, variables, data: { y } }, algorithm: "mvmo", seed: 1 };
}

/** Points of F24 at D = 50 with their gradients, for /v1/evaluate. */
export function gradientsCall(count: number): object {
  const points = Array.from({ length: count }, (_, k) => Array.from({ length: 50 }, (_, i) => (k * i + i) % 97));
  return { problem: HEAVY_CALL.problem, points, gradient: true };
}

export interface Call {
  method?: string;
  /** JSON as text, or a value to be written as JSON. */
  body?: unknown;
  key?: string;
  signal?: AbortSignal;
}

export interface Answer {
  status: number;
  headers: Headers;
  /** Parsed if it is JSON. */
  body: unknown;
}

export async function send({ url }: Server, path: string, call: Call = {}): Promise<Answer> {
  const { body, method = body === undefined ? "GET" : "POST", key = "ann", signal } = call;
  const headers = { Authorization: `Bearer ${key}`, Connection: "close" };
  const sent = typeof body === "string" ? body : JSON.stringify(body);
  const response = await fetch(url + path, { method, headers, body: sent, signal });
  const text = await response.text();
  const isJson = response.headers.get("Content-Type")?.includes("json");
  return { status: response.status, headers: response.headers, body: isJson ? JSON.parse(text) : text };
}

export interface Load {
  /** In the order in which they came. */
  answers: Answer[];
  hangUp(): Promise<void>;
}

/** Sends so many calls to /v1/optimize at once, with ann's key. */
export function startLoad(server: Server, count: number, request: RunRequest): Load {
  const controller = new AbortController();
  const answers: Answer[] = [];
  const call = { body: JSON.stringify(request), signal: controller.signal };
  const calls = Array.from({ length: count }, async () => answers.push(await send(server, "/v1/optimize", call)));
  const ended = Promise.allSettled(calls);
  return {
    answers,
    async hangUp() {
      controller.abort();
      await ended;
    },
  };
}
