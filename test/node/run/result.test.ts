import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { buildProblem } from "../../../src/evaluate/problem.ts";
import { optimize, planRun, Run } from "../../../src/run/index.ts";
import { createTrace, extendTrace } from "../../../src/run/trace.ts";
import { ALGORITHM_NAMES } from "../../../src/solvers/algorithms.ts";
import { formula, SAMPLES, scalar } from "./samples.ts";

/** Solves with an evaluator that shows every point to `watch`, and whether it is the search's or the report's. */
function watched(request, watch) {
  const built = buildProblem(request.problem);
  const { evaluator, dimension } = built;
  const { constraints, leastSquares, cost } = evaluator;
  let isSearching = true;
  const evaluate = (points, count, ...outputs) => {
    for (let k = 0; k < count; k++) watch(points.subarray(k * dimension, (k + 1) * dimension), built, isSearching);
    evaluator.evaluate(points, count, ...outputs);
  };
  const problem = {
    ...built,
    evaluator: { constraints, leastSquares, cost, evaluate, differentiate: evaluator.differentiate?.bind(evaluator) },
  };
  const run = Run.start(problem, planRun(problem, request, "job"));
  run.advance();
  isSearching = false;
  return run.result();
}

describe.each(ALGORITHM_NAMES)("%s", (algorithm) => {
  it.each(Object.keys(SAMPLES))("keeps every promise of a result on %s", async (name) => {
    const property = fc.property(fc.nat(), fc.integer({ min: 40, max: 3000 }), (seed, maxEvaluations) => {
      let seen = 0;
      let probes = 0;
      let outside = 0;
      const problem = SAMPLES[name];
      const { best, evaluations, phases, trace, archive, verdict } = watched(
        { problem, algorithm, seed, maxEvaluations },
        (x, box, isSearching) => {
          if (isSearching) seen++;
          else probes++;
          if (!x.every((value, i) => value >= box.lower[i] && value <= box.upper[i])) outside++;
        },
      );
      const spent = verdict === "optimal" ? Math.min(evaluations, maxEvaluations) : maxEvaluations;
      expect({ outside, evaluations }).toEqual({ outside: 0, evaluations: spent });
      // Filling in the variable that an equality defines takes one more pass over a point.
      expect(seen).toBeGreaterThanOrEqual(spent);
      expect(seen).toBeLessThanOrEqual(maxEvaluations * (name === "mixed" ? 2 : 1));
      // The report tries the bounds beside the best point, and six points around it for each steep variable.
      expect(probes).toBeLessThanOrEqual(1 + 6 * best.x.length);
      expect(phases.reduce((sum, phase) => sum + phase.evaluations, 0)).toBe(evaluations);

      const { evaluator, integer, sign } = buildProblem(problem);
      const values = new Float64Array(1);
      evaluator.evaluate(Float64Array.from(best.x), 1, values, new Float64Array(2));
      expect(best.value).toBe(values[0] + 0);
      expect(best.x.every((value, i) => !integer[i] || Number.isInteger(value))).toBe(true);
      expect(trace.at(-1)).toMatchObject({ value: best.value, violation: best.violation });
      const feasible = trace.filter((row) => row.violation <= 1e-6).map((row) => sign * row.value);
      expect(feasible).toEqual(feasible.toSorted((a, b) => b - a));
      expect(archive[0].x).toEqual(best.x);
    });
    await fc.assert(property, { seed: 2, numRuns: 3, endOnFailure: true });
  });

  it("evaluates a start exactly, and stops at the first point that meets the target", () => {
    const problem = formula("-(x - 0.3)^2", [scalar("x", 0, 1)], { sense: "maximize" });
    const result = optimize({ problem, algorithm, seed: 1, start: [[0.9], [0.3], [0.1]], target: 0 });
    expect(result).toMatchObject({ stopReason: "target", evaluations: 2, best: { x: [0.3], value: 0 } });
  });

  it("evaluates a problem of fixed variables once", () => {
    const result = optimize({
      problem: formula("w*n", [scalar("w", 3, 3), scalar("n", 1.5, 2.5, true)]),
      algorithm,
      seed: 1,
    });
    expect(result).toMatchObject({
      stopReason: "exhausted",
      evaluations: 1,
      best: { value: 6, variables: { w: 3, n: 2 } },
    });
  });

  it("says so when no value is finite", () => {
    const problem = formula("log(-1 - x^2)", [scalar("x", -1, 1), scalar("y", 0, 1)], { constraints: ["x == y"] });
    expect(() => optimize({ problem, algorithm, seed: 1, maxEvaluations: 2000 })).toThrow(
      "NaN or infinite at all 2000 points",
    );
  });
});

it("keeps a trace within 500 rows, with its first and last", () => {
  const trace = createTrace();
  for (let evaluations = 1; evaluations < 1e9; evaluations = Math.ceil(evaluations * 1.0001)) {
    extendTrace(trace, { evaluations, value: -evaluations, violation: 0, phase: "mvmo" });
    if (trace.rows.length > 500 || trace.rows.at(-1).evaluations !== evaluations) expect.fail(`at ${evaluations}`);
  }
  expect(trace.rows[0].evaluations).toBe(1);
  expect(trace.rows.length).toBeGreaterThan(250);
});

it.each([
  [[scalar("x", 2, 1)], {}, "/problem/variables/0/lower", "above its upper"],
  [[scalar("x", 0.2, 0.8, true)], {}, "/problem/variables/0", "none lies between"],
  [[scalar("x", 0, 1), scalar("x", 0, 1)], {}, "/problem/variables/1/name", "declared twice"],
  [[scalar("x", [0, 0], 1)], {}, "/problem/variables/0/lower", 'Add "size": 2'],
  [[scalar("x", 0, 1e308)], {}, "/problem/variables/0/upper", "plausible range"],
  [[scalar("x", 0, 1)], { start: [[0.5, 0.5]] }, "/start/0", "has 2 numbers"],
  [[scalar("x", 0, 1)], { start: [[0.5], [2]] }, "/start/1/0", "outside"],
  [[scalar("x", 0, 1)], { maxEvaluations: 1e9 }, "/maxEvaluations", "/v1/jobs"],
])("names the fault in %j %j", (variables, settings, pointer, words) => {
  expect(() => optimize({ problem: formula("x", variables), ...settings })).toThrow(
    expect.objectContaining({ pointer, message: expect.stringContaining(words) }),
  );
});

it.each(ALGORITHM_NAMES)(
  "%s fits 100,000 evaluations of every CEC2013 function at D = 10 in a request",
  (algorithm) => {
    for (let number = 1; number <= 28; number++) {
      const problem = buildProblem({ kind: "cec2013", function: number, dimension: 10 });
      expect(planRun(problem, { algorithm }, "request").maxEvaluations).toBe(100_000);
    }
  },
);

it("keeps other minima in the archive, not just the best one's neighbours", () => {
  // Himmelblau's function has four minima of 0, one in each quadrant.
  const problem = formula("(x^2 + y - 11)^2 + (x + y^2 - 7)^2", [scalar("x", -5, 5), scalar("y", -5, 5)]);
  const minima = optimize({ problem, seed: 1, options: { prove: false } }).archive.filter(({ value }) => value < 1e-3);
  expect(minima.map(({ x }) => x.map(Math.round).join()).sort()).toEqual(["-3,3", "-4,-3", "3,2", "4,-2"]);
});
