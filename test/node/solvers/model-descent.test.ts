import { describe, expect, test } from "vitest";
import { Run } from "../../../src/run/index.ts";
import { box, solveBlackBox, startBlackBox, sum } from "./black-box.ts";

/** The offset from (1, 1, ...), turned by a reflection so that all coordinates interact. */
function turned(x) {
  const mean = sum(x, (value) => value - 1) / x.length;
  return Array.from(x, (value) => value - 1 - 2 * mean);
}

/** A bowl whose curvatures span a factor of a million. */
const ellipsoid = (x) => sum(turned(x), (z, i) => 1e6 ** (i / (x.length - 1)) * z * z);

function rippledBowl(x) {
  const z = turned(x);
  const wave = Math.sin(5 * sum(z, (value, i) => (i + 1) * value)) * Math.cos(7 * z[0]);
  return sum(z, (value) => value * value) * (1.2 + wave);
}

describe("with few evaluations of a black box", () => {
  test.each([1, 2, 3])("an ill-conditioned bowl is solved in 20 for each variable (seed %d)", (seed) => {
    expect(solveBlackBox(ellipsoid, box(5, -4, 7), { seed, maxEvaluations: 100 }).best.value).toBeLessThan(1e-8);
  });

  test.each([
    ["ripples on a bowl", rippledBowl, "mvmo"],
    ["terraces", (x) => sum(turned(x), (z, i) => (i + 1) * Math.round(2 * z) ** 2), "mvmo"],
    ["ripples along each coordinate", (x) => sum(x, (v) => (v - 1) ** 2 + 10 * (1 - Math.cos(4 * (v - 1)))), "ogm"],
  ])("%s are left to a global search, which gets to the bottom", (_name, objective, phase) => {
    for (const seed of [1, 2, 3]) {
      const { best, phases } = solveBlackBox(objective, box(5, -4, 7), { seed, maxEvaluations: 500 });
      expect(best.value).toBeLessThan(1e-8);
      expect(phases.find(({ name }) => name === phase).evaluations).toBeGreaterThan(100);
    }
  });

  test.each([200, 210, 800])("ripples on a bowl are no harder with %d for each variable", (perVariable) => {
    for (const seed of [1, 2, 3]) {
      const { best } = solveBlackBox(rippledBowl, box(5, -4, 7), { seed, maxEvaluations: 5 * perVariable });
      expect(best.value).toBeLessThan(1e-8);
    }
  });

  test("one smooth basin is left to descents", () => {
    const { phases } = solveBlackBox(ellipsoid, box(5, -4, 7), { maxEvaluations: 300 });
    expect(phases.find(({ name }) => name === "ipm").evaluations).toBeGreaterThan(290);
  });

  test("a minimum on the bounds is met exactly", () => {
    const objective = ([a, b, c]) => (a - 9) ** 2 + (b - a / 2) ** 2 + c;
    const { best } = solveBlackBox(objective, box(3, -1, 2), { maxEvaluations: 60 });
    expect([best.x[0], best.x[2]]).toEqual([2, -1]);
    expect(best.x[1]).toBeCloseTo(1, 5);
  });

  test("points that fail, or are huge, do not end the search", () => {
    const objective = (x) => (x[0] < 0 ? Number.NaN : x[1] < -3 ? 1e300 : sum(x, (value) => (value - 1) ** 2));
    for (const seed of [1, 2, 3]) {
      expect(solveBlackBox(objective, box(3, -4, 7), { seed, maxEvaluations: 150 }).best.value).toBeLessThan(1e-8);
    }
  });

  test.each([1, 2, 3])("a minimum far from the guess is reached in long strides (seed %d)", (seed) => {
    const variables = [{ name: "x", size: 2, lower: -1e4, upper: 1e4, initial: [-1.2, 1] }];
    const objective = ([a, b]) => Math.exp(a) - 2 * a + (b - 300) ** 2;
    const { best } = solveBlackBox(objective, variables, { seed, maxEvaluations: 150 });
    expect(best.x).toEqual([expect.closeTo(Math.LN2, 4), expect.closeTo(300, 4)]);
  });

  test("a start is followed into its own narrow basin", () => {
    const needle = (x) => Math.min(1, 1e4 * sum(x, (value) => (value - 0.8) ** 2));
    const { best } = solveBlackBox(needle, box(3, 0, 1), { maxEvaluations: 300, start: [[0.803, 0.797, 0.804]] });
    expect(best.value).toBeLessThan(1e-8);
  });

  test.each([
    ["sweeps", (x) => sum(x, (value) => value * value - 3 * Math.cos(4 * value + 1))],
    ["a screened search", rippledBowl],
  ])("a run with %s ends the same if it is saved at every evaluation, and its state does not grow", (_name, wavy) => {
    const settings = { maxEvaluations: 400 };
    let run = startBlackBox(wavy, box(4, -4, 7), settings);
    while (run.stopReason === null) {
      run.advance({ evaluations: 1 });
      const saved = run.save();
      expect(saved.length).toBeLessThan(40_000);
      run = Run.restore(run.problem, saved);
    }
    expect(run.result()).toEqual(solveBlackBox(wavy, box(4, -4, 7), settings));
  });
});

test("descents by differences solve an ill-conditioned bowl too large for models, in 100 evaluations for each variable", () => {
  expect(solveBlackBox(ellipsoid, box(24, -4, 7), { maxEvaluations: 2400 }).best.value).toBeLessThan(1e-8);
});

test("a confirming descent that begins in a tiny region does not crawl through the whole budget", () => {
  const variables = [
    { name: "a", lower: -12_001.2, upper: 11_998.8, initial: -1.2 },
    { name: "b", lower: -9999, upper: 10_001, initial: 1 },
  ];
  const rosenbrock = ([a, b]) => (1 - a) ** 2 + 100 * (b - a * a) ** 2;
  for (const seed of [1, 2, 3, 4, 5]) {
    const { phases } = solveBlackBox(rosenbrock, variables, { seed });
    expect(phases.find(({ name }) => name === "ipm").evaluations).toBeLessThan(8000);
  }
});
