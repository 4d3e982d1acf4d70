import { setImmediate as nextTurn } from "node:timers/promises";
import { expect, test } from "vitest";
import { IpogError, optimize } from "../../../src/library/index.ts";
import { optimize as inOnePiece } from "../../../src/run/index.ts";

const bowl = ([a, b]) => (a - 1) * (a - 1) + (b + 2) * (b + 2);
const BOX = [
  [-5, 5],
  [-5, 5],
];
const ENDLESS = { problem: { kind: "cec2013", function: 8, dimension: 30 }, maxEvaluations: 1e9, seed: 1 };

test("a request gives the engine's result, however it is sliced and watched", async () => {
  const request = { ...ENDLESS, maxEvaluations: 30_000 };
  const seen = [];
  const result = await optimize(request, { onProgress: (sofar) => seen.push(sofar) });
  expect(result).toEqual(inOnePiece(request));
  expect(seen.at(-1)).toBe(result);
});

test("a function gives one result, whether plain, async or concurrent", async () => {
  const settings = { seed: 3, maxEvaluations: 600 };
  let calls = 0;
  let active = 0;
  let peak = 0;
  async function slowBowl(x) {
    peak = Math.max(peak, ++active);
    if (calls++ % 3 === 0) await nextTurn();
    await nextTurn();
    active--;
    return bowl(x);
  }
  const result = await optimize(bowl, BOX, settings);
  expect(result.best.value).toBeLessThan(1e-10);
  expect(await optimize(slowBowl, BOX, { ...settings, concurrency: 4 })).toEqual(result);
  expect([calls, peak]).toEqual([result.evaluations, 4]);
});

test("named and integer variables, maximizing, and points that fail", async () => {
  const variables = [
    { name: "n", lower: 0, upper: 9, integer: true },
    { name: "r", lower: -1, upper: 4 },
  ];
  const profit = (_, { n, r }) => (n === 0 ? null : Math.log(r) - r - Math.abs(n - 6.2));
  const { best } = await optimize(profit, variables, { sense: "maximize", seed: 1, maxEvaluations: 2000 });
  expect(best.variables).toEqual({ n: 6, r: expect.closeTo(1, 3) });
});

test("aborting gives the best so far, or rejects if there is none", async () => {
  const stop = new AbortController();
  const result = await optimize(ENDLESS, { signal: stop.signal, onProgress: () => stop.abort() });
  expect(result).toMatchObject({ stopReason: null, best: { value: expect.any(Number) } });
  await expect(optimize(ENDLESS, { signal: AbortSignal.abort("early") })).rejects.toBe("early");
});

test("aborting in the middle of a batch keeps each value, and calls no more", async () => {
  const stop = new AbortController();
  const values = [];
  function objective(x) {
    if (values.push(bowl(x)) === 3) stop.abort();
    return values.at(-1);
  }
  const { best, evaluations } = await optimize(objective, BOX, { algorithm: "l-shade", signal: stop.signal });
  expect([values.length, evaluations, best.value]).toEqual([3, 3, Math.min(...values)]);
});

test("faults name their cause", async () => {
  const problem = { kind: "expression", expression: "2x", variables: [{ name: "x", lower: 0, upper: 1 }] };
  const error = await optimize({ problem }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(IpogError);
  expect(error).toMatchObject({ code: "invalid-expression", errors: [{ pointer: "/problem/expression" }] });
  await expect(optimize(ENDLESS, { seed: 1 })).rejects.toThrow('Put "seed" in the request');
  await expect(optimize({ problem: { kind: "external", variables: problem.variables } })).rejects.toThrow("function");
  await expect(optimize(bowl, BOX, { maxEvaluation: 5 })).rejects.toThrow('Did you mean "maxEvaluations"');
  await expect(optimize(bowl, [-5, 5])).rejects.toThrow("bounds[0] is not a pair");
  await expect(optimize(bowl)).rejects.toThrow("Give the bounds as a list");
  await expect(optimize(() => {}, BOX)).rejects.toThrow("returned undefined");
  await expect(optimize(() => Promise.reject(new Error("mine")), BOX)).rejects.toThrow("mine");
  await expect(optimize(() => Number.NaN, BOX, { maxEvaluations: 9 })).rejects.toMatchObject({
    code: "no-finite-value",
  });
});
