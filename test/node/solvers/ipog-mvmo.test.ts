import { describe, expect, test } from "vitest";
import { optimize, startRun } from "../../../src/run/index.ts";

const cec2013 = (n, dimension = 10) => ({ kind: "cec2013", function: n, dimension });
const phasesOf = (request) => optimize({ seed: 1, ...request }).phases.map(({ name }) => name);

/** Solves an external problem, and counts the round trips. */
function solve(algorithm, variables, objective, settings) {
  const run = startRun({ problem: { kind: "external", variables }, algorithm, seed: 1, ...settings }, "job");
  let roundTrips = 0;
  for (run.advance(); run.stopReason === null; run.advance(), roundTrips++) {
    for (const { id, x } of run.trials()) run.tell(id, objective(x));
  }
  return { ...run.result(), roundTrips };
}

describe("ipog-mvmo", () => {
  test.each([1, 2, 4, 5, 10, 11, 14, 15])("solves CEC2013's F%d at D = 10", (n) => {
    for (const seed of [1, 2, 3]) expect(optimize({ problem: cec2013(n), seed }).best.error).toBe(0);
  });

  test.each([
    [{}, ["ipm", "ogm", "mvmo"]],
    [{ ipm: false }, ["ogm", "mvmo"]],
    [{ ogm: false }, ["ipm", "mvmo"]],
    [{ ipm: false, ogm: false }, ["mvmo"]],
  ])("with the options %j runs the phases %j", (options, phases) => {
    const wavy = {
      kind: "expression",
      expression: "sin(9*x*y) + x",
      variables: ["x", "y"].map((name) => ({ name, lower: 0, upper: 3 })),
    };
    for (const problem of [cec2013(8, 5), wavy])
      expect(phasesOf({ problem, options: { ...options, prove: false }, maxEvaluations: 8000 })).toEqual(phases);
  });

  test("gives each phase a part of a small budget, in batches", () => {
    const variables = [{ name: "x", size: 5, lower: -2, upper: 5 }];
    const coupled = (x) => x.reduce((sum, value, i) => sum + (value - 1) ** 2 + 2 * (value - x.at(i - 1)) ** 2, 0);
    const { best, phases, roundTrips } = solve("ipog-mvmo", variables, coupled, { maxEvaluations: 1500 });
    expect(best.value).toBeLessThan(1e-8);
    expect(phases.map(({ name }) => name)).toEqual(["ipm", "ogm", "mvmo"]);
    expect(roundTrips).toBeLessThan(500);
  });

  test.each([1, 2, 3])("converges on Rosenbrock's valley in under 700 round trips (seed %d)", (seed) => {
    const valley = ([x, y]) => 100 * (y - x * x) ** 2 + (1 - x) ** 2;
    const { verdict, roundTrips } = solve("ipog-mvmo", [{ name: "x", size: 2, lower: -5, upper: 5 }], valley, { seed });
    expect(verdict).toBe("converged");
    expect(roundTrips).toBeLessThan(700);
  });
});

test("ipog-mvmo-paper spends its stated shares, and a small t0 pulls its starts to the centre", () => {
  const request = { algorithm: "ipog-mvmo-paper", seed: 1, maxEvaluations: 20_000 };
  const [ipm, ogm, mvmo] = optimize({
    ...request,
    problem: cec2013(9),
    options: { ipmShare: 0.25, ogmShare: 0.01 },
  }).phases;
  expect(Math.abs(ipm.evaluations - 5000)).toBeLessThan(25);
  expect(Math.abs(ogm.evaluations - 200)).toBeLessThan(25);
  expect(mvmo.name).toBe("mvmo");
  const problem = { ...cec2013(12, 5), centered: true };
  const errorWith = (t0) =>
    optimize({ ...request, problem, options: { t0, population: 3, ipmShare: 1 } }).trace.findLast(
      ({ phase }) => phase === "ipm",
    ).error;
  expect(errorWith(1e-8)).toBeLessThan(1e-6);
  expect(errorWith(1)).toBeGreaterThan(0.9);
});

describe.each(["ipog-mvmo", "mvmo", "ipog-mvmo-paper"])("%s", (algorithm) => {
  test("spends exactly a budget of any size", () => {
    for (const maxEvaluations of [1, 2, 3, 7, 30, 333]) {
      expect(optimize({ problem: cec2013(8, 2), algorithm, seed: 1, maxEvaluations }).evaluations).toBe(maxEvaluations);
    }
  });

  test("fits 100,000 evaluations of each CEC2013 function at D = 10 in a request", () => {
    for (let n = 1; n <= 28; n++)
      expect(startRun({ problem: cec2013(n), algorithm }, "request").maxEvaluations).toBe(100_000);
  });

  test.each([
    [1, 0, 1, 0],
    [1e-9, 1e-7, 1e-20, 0],
    [1e40, -3e41, 1e30, 1e32],
  ])("finds one variable's minimum among failures, in units of %d from %d", (unit, origin, size, offset) => {
    const objective = ([x]) => {
      const u = (x - origin) / unit;
      return u < 2 ? null : offset + size * ((u - 7.3) ** 2 - 3 * Math.cos(4 * (u - 7.3)));
    };
    const variables = [{ name: "x", lower: origin, upper: origin + 10 * unit }];
    const { best } = solve(algorithm, variables, objective, { maxEvaluations: 600 });
    expect((best.x[0] - origin) / unit).toBeCloseTo(7.3, 2);
  });

  test("solves for integers beside a continuous variable", () => {
    const variables = [
      { name: "n", size: 3, lower: -20, upper: 20, integer: true },
      { name: "x", lower: 0, upper: 1 },
    ];
    const objective = ([a, b, c, x]) => (a - 13) ** 2 + (b + 4) ** 2 + (c - 19) ** 2 + (x - 0.3) ** 2;
    const { best } = solve(algorithm, variables, objective, { maxEvaluations: 4000 });
    expect(best.x.slice(0, 3)).toEqual([13, -4, 19]);
    expect(best.value).toBeLessThan(1e-4);
  });

  test("goes on from a start in a basin that it would not find", () => {
    const needle = (x) => Math.min(1, 1e4 * x.reduce((sum, value) => sum + (value - 0.8) ** 2, 0));
    const settings = { maxEvaluations: 3000, start: [[0.803, 0.797, 0.804]] };
    expect(solve(algorithm, [{ name: "x", size: 3, lower: 0, upper: 1 }], needle, settings).best.value).toBeLessThan(
      0.01,
    );
  });

  test("keeps its state under 3.5 MB at 256 variables, on the largest budget", () => {
    const expression = "sum(x[i]^2 - 9*cos(7*x[i] + i) for i in 0..255)";
    const problem = { kind: "expression", expression, variables: [{ name: "x", size: 256, lower: -3, upper: 5 }] };
    const options = { "ipog-mvmo": { ipm: false }, "ipog-mvmo-paper": { ipmShare: 1e-7, ogmShare: 0 } }[algorithm];
    const run = startRun({ problem, algorithm, options, seed: 1, maxEvaluations: 1e9 }, "job");
    for (let slice = 0; slice < 4; slice++) {
      run.advance({ evaluations: 5000 });
      expect(run.save().length).toBeLessThan(3.5e6);
    }
  });
});
