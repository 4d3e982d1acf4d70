import * as fc from "fast-check";
import { expect, it } from "vitest";
import { buildProblem } from "../../../src/evaluate/problem.ts";
import { toProblem } from "../../../src/model-files/to-problem.ts";
import { optimize } from "../../../src/run/index.ts";

const each = (length, item) => Array.from({ length }, (_, k) => item(k));
const column = (k, lower = 0, upper = Infinity) => ({ name: `v${k}`, lower, upper, integer: false });
const body = (coefficients, columns = [...coefficients.keys()]) => ({ columns, coefficients, formula: "" });
const row = (terms, lower, upper) => ({ name: "row", ...terms, lower, upper });
const translate = (parts) =>
  toProblem({ rows: [], sets: [], objective: body([]), maximizes: false, definitions: [], ...parts });

it("finds the best run of neighbours in a special ordered set", async () => {
  const member = fc.record({
    cost: fc.integer({ min: -9, max: 9 }),
    lower: fc.integer({ min: -3, max: 0 }),
    upper: fc.nat(3),
  });
  const property = fc.property(
    fc.array(member, { minLength: 2, maxLength: 6 }),
    fc.constantFrom(1, 2),
    (members, width) => {
      const { problem, places } = translate({
        columns: members.map(({ lower, upper }, k) => column(k, lower, upper)),
        objective: body(members.map(({ cost }) => cost)),
        sets: [{ members: [...members.keys()], width }],
      });
      const least = members.map(({ cost, lower, upper }) => Math.min(cost * lower, cost * upper));
      const runs = least.map((_, k) => least.slice(k, k + width).reduce((a, b) => a + b));
      expect(places).toHaveLength(members.length);
      expect(optimize({ problem, seed: 1 }).best.value).toBeCloseTo(Math.min(...runs), 9);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 20 });
});

it.each([
  ["a row bounds", [row(body([-1, -2, -4]), -8, Infinity)], true],
  ["nothing bounds", [], false],
])("holds the members of a set that %s", (_name, rows, isLinear) => {
  const columns = each(3, column);
  const sets = [{ members: [0, 1, 2], width: 1 }];
  const formula = "pow(v0 - 1, 2) + pow(v1 - 3, 2) + pow(v2 - 2, 2)";
  const { problem } = translate({ columns, rows, sets, objective: { ...body([]), formula } });
  expect(problem.constraints.join().includes("*(1 - ")).toBe(!isLinear);
  expect(optimize({ problem, seed: 1 }).best.x.slice(0, 3)).toEqual([0, 3, 0].map((x) => expect.closeTo(x, 5)));
});

/** Rows of 1 to 19 terms, and one that has every column. */
function ragged(coefficient) {
  const terms = (k) => each(1 + (k % 19), (j) => (k + 37 * j) % 20_000);
  const rows = each(18_000, (k) =>
    row(
      body(
        terms(k).map((at) => coefficient(k, at)),
        terms(k),
      ),
      1,
      Infinity,
    ),
  );
  return { columns: each(20_000, column), rows: [...rows, row(body(each(20_000, () => 1)), -Infinity, 1e6)] };
}

it("holds a linear model of 200,000 terms in rows of any length", () => {
  const model = ragged((k, at) => 1 + ((k * at) % 500));
  const { evaluator } = buildProblem(translate(model).problem);
  const values = new Float64Array(model.rows.length);
  evaluator.evaluate(Float64Array.from(model.columns.keys()), 1, new Float64Array(1), values);
  const sumOf = ({ columns, coefficients }) => columns.reduce((sum, at, k) => sum + at * coefficients[k], 0);
  const excesses = model.rows.map((terms) => Math.max(terms.lower - sumOf(terms), sumOf(terms) - terms.upper));
  expect(values.sort()).toEqual(Float64Array.from(excesses).sort());
});

it("gathers a linear model whose names are too long to write out", () => {
  const columns = each(7000, (k) => column(`${k}`.padEnd(79, "_"), 1));
  const { problem } = translate({ columns, objective: body(each(7000, () => 2)) });
  expect(optimize({ problem, seed: 1 }).best.value).toBe(14_000);
});

it.each([
  [() => ({ columns: each(25_001, column) }), "25,001 variables; the limit is 25,000."],
  [() => ({ columns: [column(0)], rows: each(11_001, () => row(body([1]), 0, 1)) }), "22,002 constraints"],
  [() => ragged((k, at) => k + 1 / (2 + at)), "distinct coefficients together; the limit is 250,000."],
  [
    () => ({ columns: [column(0)], objective: { ...body([]), formula: "v0*".repeat(400_000) } }),
    "1,200,000 characters",
  ],
])("counts what is too large in the file's own terms (%#)", (parts, message) => {
  expect(() => translate(parts())).toThrow(message);
});
