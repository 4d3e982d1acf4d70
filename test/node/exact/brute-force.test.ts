// Random small models, whose answers are found by trying every whole point and every vertex in exact arithmetic.
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { optimize } from "../../../src/run/index.ts";

const RUNS = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 60), endOnFailure: true };
const small = fc.integer({ min: -6, max: 6 });
const list = (item, length) => fc.array(item, { minLength: length, maxLength: length });
const dot = (a, b) => a.reduce((sum, value, k) => sum + value * b[k], 0);
const solve = (problem) => optimize({ seed: 1, problem: { kind: "expression", ...problem } });

function pointsOf(count, values) {
  return count === 0 ? [[]] : pointsOf(count - 1, values).flatMap((point) => values.map((value) => [...point, value]));
}

function expectAnswer(result, least, unit = 1) {
  expect(result.phases.map(({ name }) => name)).toContain("highs");
  expect(result.verdict).toBe(least === Infinity ? "infeasible" : "optimal");
  if (least === Infinity) return;
  expect(result.best.value / unit).toBeCloseTo(least, 5);
  expect(result.bound / unit).toBeLessThanOrEqual(least + 1e-6);
}

/** The least of cost·(x, y) over rows a·x + b·y ≤ c, which enclose a bounded region. */
function leastOverVertices(cost, rows) {
  const values = rows.flatMap(([a, b, c]) =>
    rows.map(([d, e, f]) => {
      const [x, y, determinant] = [c * e - b * f, a * f - c * d, a * e - b * d];
      const isVertex = determinant > 0 && rows.every(([p, q, r]) => p * x + q * y <= r * determinant);
      return isVertex ? dot(cost, [x, y]) / determinant : Infinity;
    }),
  );
  return Math.min(...values);
}

test("mixed-integer models in any units have the answer that trying everything gives", async () => {
  const unit = fc.constantFrom(1, 1, 1, 1e-14, 1e-7, 1e4);
  const row = fc.record({ a: list(small, 5), side: small, isEquality: fc.constantFrom(false, false, true), unit });
  const model = fc.record({
    cost: list(small, 5),
    rows: fc.array(row, { minLength: 1, maxLength: 4 }),
    units: list(fc.constantFrom(1, 1, 1e-9, 1e3, 1e12), 3),
  });
  const box = [1, -1].flatMap((sign) => [
    [sign, 0, 3],
    [0, sign, 3],
  ]);
  const property = fc.property(model, ({ cost, rows, units: [ux, uy, uCost] }) => {
    const text = (a) => `(${a[0]}*n[0] + ${a[1]}*n[1] + ${a[2]}*n[2] + ${a[3]}*x/${ux} + ${a[4]}*y/${uy})`;
    const result = solve({
      expression: `${uCost}*${text(cost)}`,
      variables: [
        { name: "n", size: 3, lower: -1, upper: 2, integer: true },
        { name: "x", lower: -3 * ux, upper: 3 * ux },
        { name: "y", lower: -3 * uy, upper: 3 * uy },
      ],
      constraints: rows.map(
        ({ a, side, isEquality, unit }) => `${unit}*${text(a)} ${isEquality ? "==" : "<="} ${unit}*${side}`,
      ),
    });
    const values = pointsOf(3, [-1, 0, 1, 2]).map((n) => {
      const planes = rows.flatMap(({ a, side, isEquality }) =>
        (isEquality ? [1, -1] : [1]).map((sign) => [sign * a[3], sign * a[4], sign * (side - dot(n, a))]),
      );
      return dot(n, cost) + leastOverVertices(cost.slice(3), [...box, ...planes]);
    });
    expectAnswer(result, Math.min(...values), uCost);
  });
  await fc.assert(property, RUNS);
});

const bigM = fc.constantFrom(1e3, 1e5, 1e6, 1e7, 1e8, 1e9, 1e12);
const positive = fc.integer({ min: 1, max: 40 });

test("no M is large enough to open a depot for nothing", async () => {
  const model = fc.record({
    M: bigM,
    fixed: list(positive, 5),
    rate: list(list(positive, 4), 5),
    need: list(positive, 4),
  });
  const property = fc.property(model, (data) => {
    const result = solve({
      expression: "sum(5*fixed[i]*open[i] + sum(rate[i][j]*ship[i][j] for j in 0..3) for i in 0..4)",
      variables: [
        { name: "open", size: 5, binary: true },
        { name: "ship", size: [5, 4], lower: 0 },
      ],
      constraints: [
        "sum(ship[i][j] for i in 0..4) >= need[j]/8 for j in 0..3",
        "sum(ship[i][j] for j in 0..3) <= M*open[i] for i in 0..4",
      ],
      data: { ...data },
    });
    const cheapest = (open, j) => Math.min(...data.rate.map((rates, i) => (open[i] ? rates[j] : Infinity)));
    const costOf = (open) =>
      5 * dot(open, data.fixed) +
      dot(
        data.need,
        data.need.map((_, j) => cheapest(open, j)),
      ) /
        8;
    expectAnswer(result, Math.min(...pointsOf(5, [0, 1]).map(costOf)));
  });
  await fc.assert(property, { ...RUNS, numRuns: RUNS.numRuns / 4 });
});

test("no M is large enough to let two jobs overlap, or to hide a schedule", async () => {
  const model = fc.record({ M: bigM, time: list(positive, 4), weight: list(positive, 4), due: list(positive, 4) });
  const orders = pointsOf(4, [0, 1, 2, 3]).filter((order) => new Set(order).size === 4);
  const property = fc.property(model, (data) => {
    const result = solve({
      expression: "sum(weight[i]*start[i] for i in 0..3)",
      variables: [
        { name: "start", size: 4, lower: 0 },
        { name: "first", size: [4, 4], binary: true },
      ],
      constraints: [
        "start[i] + time[i] <= start[j] + M*(1 - first[i][j]) for i in 0..2 for j in i+1..3",
        "start[j] + time[j] <= start[i] + M*first[i][j] for i in 0..2 for j in i+1..3",
        "start[i] <= 2*due[i] for i in 0..2",
      ],
      data: { ...data },
    });
    const costOf = (order) => {
      const start = order.map((_, job) =>
        dot(
          order.slice(0, order.indexOf(job)).map((k) => data.time[k]),
          [1, 1, 1],
        ),
      );
      return start.some((at, i) => i < 3 && at > 2 * data.due[i]) ? Infinity : dot(start, data.weight);
    };
    expectAnswer(result, Math.min(...orders.map(costOf)));
  });
  await fc.assert(property, { ...RUNS, numRuns: RUNS.numRuns / 4 });
});

test("abs, max, min and listed values keep their meaning, in whichever position they stand", async () => {
  const values = [-3, -1, 0, 4];
  const term = fc.letrec((tie) => ({
    term: fc.oneof(
      { maxDepth: 3 },
      fc.tuple(small, small, small).map(([a, b, c]) => `(${a}*n + ${b}*v + ${c})`),
      tie("term").map((inner) => `abs(${inner})`),
      fc.tuple(fc.constantFrom("max", "min"), tie("term"), tie("term")).map(([name, a, b]) => `${name}(${a}, ${b})`),
      fc.tuple(small, tie("term"), tie("term")).map(([weight, a, b]) => `(${weight}*${a} + ${b})`),
    ),
  })).term;
  const property = fc.property(term, term, fc.constantFrom("<=", ">=", "=="), (objective, left, relation) => {
    const [value, holds] = [objective, `${left} ${relation} 2`].map(
      (text) => new Function("n", "v", `const { abs, max, min } = Math; return ${text}`),
    );
    const result = solve({
      expression: objective,
      variables: [
        { name: "n", lower: -3, upper: 4, integer: true },
        { name: "v", values },
      ],
      constraints: [`${left} ${relation} 2`],
    });
    const points = [-3, -2, -1, 0, 1, 2, 3, 4].flatMap((n) => values.map((v) => [n, v]));
    const least = Math.min(...points.map((point) => (holds(...point) ? value(...point) : Infinity)));
    expect(result.verdict).toBe(least === Infinity ? "infeasible" : "optimal");
    if (least < Infinity) expect(result.best.value).toBe(least + 0);
  });
  await fc.assert(property, RUNS);
});
