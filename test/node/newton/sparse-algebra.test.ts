import { describe, expect, it } from "vitest";
import { buildProblem } from "../../../src/evaluate/problem.ts";
import { MovingPoint } from "../../../src/evaluate/sparse/moving-point.ts";
import { minimumDegreeOrder } from "../../../src/math/minimum-degree.ts";
import { Random } from "../../../src/math/random.ts";
import { SparseLdl } from "../../../src/math/sparse-ldl.ts";
import { OPERATORS } from "../../../src/model/operators/table.ts";
import { evaluateView } from "../../../src/model/scalar/view.ts";
import { Coordinates } from "../../../src/run/coordinates.ts";

const patternOf = (size, places) => ({
  size,
  rows: Int32Array.from(places, ([row]) => row),
  columns: Int32Array.from(places, ([, column]) => column),
});

describe("the sparse factorisation", () => {
  it.each([1, 2, 3, 4, 5])("solves an indefinite system and counts its negative eigenvalues (seed %i)", (seed) => {
    const random = new Random(seed);
    const size = 20 * seed;
    const all = Array.from({ length: size * size }, (_, k) => [Math.floor(k / size), k % size]);
    const pattern = patternOf(
      size,
      all.filter(([row, column]) => column < row && random.uniform() < 4 / size),
    );
    const matrix = new SparseLdl(pattern, minimumDegreeOrder(pattern, Infinity));
    matrix.entries.set(matrix.entries.map(() => random.uniform() - 0.5));
    // A dominant diagonal gives each eigenvalue its sign.
    matrix.diagonal.set(matrix.diagonal.map((_, i) => (i % 4 === 0 ? -8 : 8)));
    expect(matrix.factor()).toBe(size / 4);
    const b = matrix.diagonal.map(() => random.normal());
    const x = b.slice();
    matrix.solve(x);
    matrix.subtractProduct(x, b);
    expect(Math.max(...b.map(Math.abs))).toBeLessThan(1e-13);
  });

  it("orders an arrow so that nothing fills in, and gives up where the work is too much", () => {
    const arrow = patternOf(
      100,
      Array.from({ length: 99 }, (_, k) => [k + 1, 0]),
    );
    expect(minimumDegreeOrder(arrow, 99)).toHaveLength(100);
    expect(minimumDegreeOrder(arrow, 98)).toBeNull();
  });
});

const VARIABLES = [
  { name: "a", lower: 0, upper: 2 },
  { name: "fixed", lower: 0.3, upper: 0.3 },
  { name: "b", lower: 0.01, upper: 2, scale: "log" },
  { name: "c", lower: 0, upper: 2 },
];
const CALLS = Object.values(OPERATORS)
  .filter(({ call }) => call !== "internal")
  .map(({ name, arity }) => `${name}(${name === "acosh" ? "1 + " : ""}a*b + fixed${arity > 1 ? ", c + a^2" : ""})`);

describe.each([...CALLS, "a^c", "(a + b)^3/(b + c)", "2^(a*c)", "if(a < 1, a*b*c, 0)", "(a + c)*(a - b)"])(
  "%s",
  (term) => {
    const constraints = [`c*${term} <= a^2`];
    const problem = buildProblem({ kind: "expression", expression: term, variables: VARIABLES, constraints });
    const view = problem.model.scalar();

    it("has a gradient and a Hessian that agree with differences", () => {
      const coordinates = new Coordinates(problem);
      const derivatives = coordinates.sparseDerivatives();
      const { starts, unknowns } = derivatives.gradientPlan;
      const lagrangianAt = (u) => {
        const values = new Float64Array(view.size);
        const gradient = [0, 0, 0];
        evaluateView(view, coordinates.toProblem(u), values);
        derivatives.differentiate(coordinates.toProblem(u));
        for (const [node, weight] of [
          [view.objective, -1],
          [view.rows[0], 2],
        ]) {
          for (let at = starts[node]; at < starts[node + 1]; at++)
            gradient[unknowns[at]] += weight * derivatives.gradients[at];
        }
        return { value: 2 * values[view.rows[0]] - values[view.objective], gradient };
      };
      const u = coordinates.toSpace([0.6, 0.3, 0.7, 0.9]);
      const { gradient } = lagrangianAt(u);
      derivatives.weigh(-1, Float64Array.of(2));
      const hessian = [0, 1, 2].map((i) => [0, 1, 2].map((j) => (i === j ? derivatives.hessian[i] : 0)));
      for (const [k, i] of derivatives.hessianPlan.rows.entries()) {
        const j = derivatives.hessianPlan.columns[k];
        hessian[i][j] = hessian[j][i] = derivatives.hessian[3 + k];
      }
      for (const i of [0, 1, 2]) {
        const [up, down] = [1e-5, -1e-5].map((step) => lagrangianAt(u.with(i, u[i] + step)));
        expect(gradient[i]).toBeCloseTo((up.value - down.value) / 2e-5, 6);
        for (const j of [0, 1, 2]) expect(hessian[i][j]).toBeCloseTo((up.gradient[j] - down.gradient[j]) / 2e-5, 5);
      }
    });

    it("follows a point that moves one variable at a time, and undoes it", () => {
      const point = MovingPoint.of(view);
      const expected = new Float64Array(view.size);
      point.load(Float64Array.of(0.6, 0.3, 0.7, 0.9));
      const before = point.values.slice();
      point.move(0, 0.4);
      point.move(3, 1.1);
      evaluateView(view, [0.4, 0.3, 0.7, 1.1], expected);
      expect([...point.values]).toEqual([...expected].map((value) => expect.closeTo(value, 12)));
      point.undo();
      expect(point.values).toEqual(before);
    });
  },
);
