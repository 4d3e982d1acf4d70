import * as fc from "fast-check";
import { add, dot, identity, inv, multiply, norm, transpose, zeros } from "mathjs";
import { expect, test } from "vitest";
import { Random } from "../../../src/math/random.ts";
import { NO_SCORE } from "../../../src/solvers/candidate.ts";
import { adapt, createDistribution } from "../../../src/solvers/global/cma-es/distribution.ts";
import { fold, unfold } from "../../../src/solvers/global/cma-es/fold.ts";
import { chooseParameters, defaultPopulation } from "../../../src/solvers/global/cma-es/parameters.ts";
import { createProgress, judgeGeneration } from "../../../src/solvers/global/cma-es/progress.ts";
import { bench } from "../solvers/drive.ts";

test("the default parameters in 10 dimensions", () => {
  expect([1, 2, 10, 30, 100].map(defaultPopulation)).toEqual([4, 6, 10, 14, 17]);
  const { weights, ...parameters } = chooseParameters(10, 10);
  const near = (value) => expect.closeTo(value, 4);
  expect([...weights.subarray(0, 5)]).toEqual([0.45627, 0.27075, 0.16223, 0.08523, 0.02551].map(near));
  expect(parameters).toMatchObject({
    effectiveParents: near(3.1673),
    stepPathRate: near(0.28443),
    stepDamping: near(1.28443),
    shapePathRate: near(0.29499),
    rankOneRate: near(0.015284),
    rankMuRate: near(0.023552),
    expectedLength: near(3.08473),
  });
  // The negative weights make up for what the others add: c_1 + c_μ Σw = 0.
  expect(parameters.rankOneRate + parameters.rankMuRate * weights.reduce((a, b) => a + b)).toBeCloseTo(0, 12);
});

test.each([
  [3, 7],
  [10, 10],
  [5, 60],
])("with n = %i and λ = %i, the factored update equals the one written with C", (n, size) => {
  const random = new Random(n);
  const scales = Float64Array.from({ length: n }, (_, i) => 1 + i);
  const state = createDistribution(new Float64Array(n), 0.5, scales, size);
  const p = state.parameters;
  const { weights, stepPathRate: cs, shapePathRate: cc, rankOneRate: c1, rankMuRate: cmu, effectiveParents: mu } = p;
  const rows = (flat, count) => Array.from({ length: count }, (_, k) => [...flat.subarray(k * n, (k + 1) * n)]);
  const outer = (v) => v.map((a) => v.map((b) => a * b));
  let C = identity([n, n]).map((row, i) => multiply(row, scales[i] ** 2));
  let [mean, ps, pc, sigma] = [zeros([n]), zeros([n]), zeros([n]), 0.5];
  const stalls = new Set();

  for (let g = 1; g <= 12; g++) {
    state.normals.set(state.normals.map(() => random.normal()));
    const A = rows(state.factor, n);
    const ys = rows(state.normals, size).map((z) => multiply(A, z));
    // A round bowl at first, then a slope that lengthens p_σ until h_σ is 0.
    const objective = (y) => (g < 4 ? norm(y) : y[0]);
    const order = [...ys.keys()].sort((a, b) => objective(ys[a]) - objective(ys[b]));
    adapt(state, order);

    const ranked = order.map((k) => ys[k]);
    const step = multiply([...weights.subarray(0, p.parents)], ranked.slice(0, p.parents));
    mean = add(mean, multiply(sigma, step));
    ps = add(multiply(1 - cs, ps), multiply(Math.sqrt(cs * (2 - cs) * mu), multiply(inv(A), step)));
    const h = Number(norm(ps) / Math.sqrt(1 - (1 - cs) ** (2 * g)) < (1.4 + 2 / (n + 1)) * p.expectedLength);
    stalls.add(h);
    sigma *= Math.exp(Math.min(1, (cs / p.stepDamping) * (norm(ps) / p.expectedLength - 1)));
    pc = add(multiply(1 - cc, pc), multiply(h * Math.sqrt(cc * (2 - cc) * mu), step));
    const kept = 1 + c1 * (1 - h) * cc * (2 - cc) - c1 - cmu * weights.reduce((a, b) => a + b);
    C = add(multiply(kept, C), multiply(c1, outer(pc)));
    const precision = inv(multiply(A, transpose(A)));
    for (const [rank, y] of ranked.entries()) {
      const weight = weights[rank] * (weights[rank] < 0 ? n / dot(y, multiply(precision, y)) : 1);
      C = add(C, multiply(cmu * weight, outer(y)));
    }
  }

  const A = rows(state.factor, n);
  const near = (value) => expect.closeTo(value, 7);
  expect(stalls.size).toBe(2);
  expect(multiply(A, transpose(A)).flat()).toEqual(C.flat().map(near));
  expect([...state.mean, state.step]).toEqual([...mean, sigma].map(near));
});

test("folding ends in the box, leaves its inside alone, and is undone by unfolding", async () => {
  const { space } = bench(1, 50, () => 0).context;
  const folded = (x) => {
    const point = Float64Array.of(x);
    return { overshoot: fold(space.box, space.integer, point, 0), x: point[0] };
  };
  expect([30, 50, 52, 54, 74, -52].map((x) => folded(x).x)).toEqual([30, 49.5, 50, 49.5, 30, -50]);
  expect([52, 62, -72].map((x) => folded(x).overshoot)).toEqual([0, 0.1, 0.2]);
  const property = fc.property(fc.double({ min: -1e4, max: 1e4, noNaN: true }), (free) => {
    const { x } = folded(free);
    return Math.abs(x) <= 50 && Math.abs(folded(unfold(space.box, space.integer, 0, x)).x - x) < 1e-12;
  });
  await fc.assert(property, { seed: 1 });
});

test("a search ends when it is level, stagnant, or settling far above the record", () => {
  const lifetime = (valueAt, record = NO_SCORE) => {
    const progress = createProgress(10, 10);
    const score = () => ({ value: valueAt(progress.generation), infeasibility: 0 });
    while (progress.generation < 1000 && !judgeGeneration(progress, score(), score(), record, 1));
    return progress.generation;
  };
  expect(lifetime(() => 7)).toBe(41);
  expect(lifetime((g) => g % 2)).toBe(72);
  expect(lifetime((g) => 100 - g / 1000)).toBe(1000);
  expect(lifetime((g) => 100 - g / 1000, { value: 0, infeasibility: 0 })).toBe(41);
});
