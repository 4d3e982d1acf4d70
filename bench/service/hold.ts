// The heaviest request that we know for each route, while /health is polled. One worker, so all is on one thread.
import { REQUEST_LIMITS } from "../../src/schema/limits.ts";
import { gradientsCall, HEAVY_CALL, send } from "../../test/support/calls.ts";
import type { Server } from "../../test/support/server.ts";
import { KNAPSACKS, LARGEST_SPARSE, largestFit, largestLinear, largestProblem } from "./problems.ts";
import { type Finding, serve, timed, under } from "./section.ts";

const LIMIT_MS = 500;
/** As many small objects as a body may hold. */
const MOST_OBJECTS = REQUEST_LIMITS.bodyContainers - 100;

async function longestWait(server: Server, path: string, body: unknown, status: number): Promise<number> {
  const init = { method: body ? "POST" : "GET", body: JSON.stringify(body), headers: { "Idempotency-Key": path } };
  let answered = false;
  const answer = fetch(server.url + path, init).then(async (response) => {
    const bytes = Buffer.from(await response.arrayBuffer());
    answered = true;
    if (response.status !== status)
      throw new Error(`${path} gave ${response.status}: ${bytes.toString().slice(0, 300)}`);
  });
  let longest = 0;
  const poll = async (): Promise<void> => {
    while (!answered) longest = Math.max(longest, (await timed(() => send(server, "/health")))[0]);
  };
  await Promise.all([answer, poll()]);
  return longest;
}

export function hold(): Promise<Finding[]> {
  return serve({ workers: 1 }, async (api, server) => {
    const problem = largestProblem();
    const variables = [{ name: "x", lower: 0, upper: 1 }];
    const external = await api.start({ problem: { kind: "external", variables } });
    const line = { kind: "expression", expression: "x", variables };
    const points = Array.from({ length: REQUEST_LIMITS.evaluatePoints }, (_, k) => [Math.sqrt(k)]);
    const results = Array.from({ length: MOST_OBJECTS }, () => ({ id: 1, value: 1 }));
    const long = {
      kind: "expression",
      expression: Array.from({ length: 2000 }, (_, k) => `sin(${k}*x)`).join("+"),
      variables,
    };
    const once = { algorithms: ["mvmo"], runs: 1, maxEvaluations: 1 };
    const cases: [what: string, path: string, body: unknown, status: number][] = [
      ["evaluate: 9,000 gradients of F24, D = 50", "/v1/evaluate", gradientsCall(9000), 200],
      ["evaluate: 100,000 points", "/v1/evaluate", { problem: line, points, gradient: true }, 200],
      ["optimize: F24, D = 50", "/v1/optimize", HEAVY_CALL, 200],
      ["optimize: the largest problem", "/v1/optimize", { problem, seed: 1 }, 200],
      ["optimize: the largest linear model", "/v1/optimize", { problem: largestLinear(), seed: 1 }, 200],
      ["optimize: a hard integer model", "/v1/optimize", { problem: KNAPSACKS, seed: 1 }, 200],
      ["optimize: the largest sparse formula", "/v1/optimize", { problem: LARGEST_SPARSE, seed: 1 }, 200],
      ["optimize: the largest fit", "/v1/optimize", { problem: largestFit(), seed: 1 }, 200],
      ["a job: the largest problem", "/v1/jobs", { problem, maxEvaluations: 1 }, 202],
      ["a study: 100 long expressions", "/v1/studies", { problems: Array(100).fill(long), ...once }, 202],
      ["tell: 300,000 results", `/v1/jobs/${external.id}/tell`, { results }, 200],
      ["the OpenAPI document", "/openapi.json", undefined, 200],
    ];
    const findings: Finding[] = [];
    for (const [what, ...request] of cases) findings.push(under(what, await longestWait(server, ...request), LIMIT_MS));
    return findings;
  });
}
