import { setImmediate as nextTurn } from "node:timers/promises";
import { expect, test } from "vitest";
import { IpogError, interruptionOf, optimize } from "../../../src/library/index.ts";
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

test("after its function throws, a search gives the best so far and goes on to the same result", async () => {
  const settings = { seed: 3, maxEvaluations: 300 };
  const values = [];
  const counted = (x) => values[values.push(bowl(x)) - 1];
  const mine = new RangeError("mine");
  const fragile = (x) => (values.length === 40 ? Promise.reject(mine) : counted(x));
  await expect(optimize(fragile, BOX, settings)).rejects.toBe(mine);
  const { result, resume } = interruptionOf(mine);
  expect([result.evaluations, result.best.value]).toEqual([40, Math.min(...values)]);
  expect(mine.ipog).toEqual({ x: result.best.x, value: result.best.value });
  const ended = await resume({ objective: counted });
  expect([ended, values.length]).toEqual([await optimize(bowl, BOX, settings), ended.evaluations]);
  expect(interruptionOf(ended)).toBeUndefined();
  await expect(resume()).rejects.toThrow("resumed already");
});

test("a frozen error or a thrown text comes out as it is", async () => {
  const frozen = Object.freeze(new Error("mine"));
  for (const thrown of [frozen, "text"]) await expect(optimize(() => Promise.reject(thrown), BOX)).rejects.toBe(thrown);
  expect([interruptionOf(frozen).result, interruptionOf("text")]).toEqual([null, undefined]);
});

test("an aborted search goes on to the same result", async () => {
  const settings = { seed: 3, maxEvaluations: 300 };
  const stop = new AbortController();
  let calls = 0;
  function objective(x) {
    if (++calls === 20) stop.abort();
    return bowl(x);
  }
  const stopped = await optimize(objective, BOX, { ...settings, signal: stop.signal });
  expect(stopped.evaluations).toBe(20);
  expect(await interruptionOf(stopped).resume()).toEqual(await optimize(bowl, BOX, settings));
});

test("a typed array stands for any list", async () => {
  const request = (list) => ({
    problem: {
      kind: "expression",
      expression: "sum((x[i] - t[i]*m[0][i])^2 for i in 0..1)",
      variables: [{ name: "x", size: 2, lower: list([-9, -8]), upper: 9 }],
      data: { t: list([1, 2]), m: [list([3, 4])] },
    },
    start: [list([0, 1])],
    seed: 1,
    maxEvaluations: 50,
  });
  const expected = await optimize(request((items) => items));
  for (const kind of [Float64Array, Float32Array, Int16Array]) {
    expect(await optimize(request((items) => kind.from(items)))).toEqual(expected);
  }
  const settings = { seed: 1, maxEvaluations: 50 };
  const typedBox = BOX.map((pair) => Float64Array.from(pair));
  expect(await optimize(bowl, typedBox, { ...settings, start: [new Float64Array(2)] })).toEqual(
    await optimize(bowl, BOX, { ...settings, start: [[0, 0]] }),
  );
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

test("an infinite bound is no bound, as it is through a client", async () => {
  const variables = [{ name: "x", size: 2, lower: [1, -Infinity], upper: Infinity }];
  const problem = { kind: "expression", expression: "x[0] + abs(x[1] + 7)", variables };
  const result = await optimize({ problem, seed: 1 });
  expect(result.best.x).toEqual([1, -7]);
  expect(result).toEqual(await optimize(JSON.parse(JSON.stringify({ problem, seed: 1 }))));
});
