import { expect, test } from "vitest";
import { box, solveBlackBox, sum } from "./black-box.ts";

/** Many dips, the deepest at 1.7 and with no trend towards it. */
const dips = (t) => 1 - Math.cos(4 * (t - 1.7)) + 0.2 * (1 - Math.exp(-4 * (t - 1.7) ** 2));
const turned = ([x, y, z]) => [(x + 2 * y + 2 * z) / 3, (2 * x + y - 2 * z) / 3, (2 * x - 2 * y + z) / 3];

test.each([
  ["separable", (x) => sum(x, dips)],
  ["separable along rotated axes", (x) => sum(turned(x), (t, i) => (i + 1) * dips(t))],
])("sweeps soon solve a function that is %s", (_name, objective) => {
  const { stopReason, evaluations } = solveBlackBox(objective, box(3, -10, 10), { algorithm: "auto", target: 1e-8 });
  expect(stopReason).toBe("target");
  expect(evaluations).toBeLessThan(10_000);
});

test("every method has its turn on a problem that none solves, and the phases add up", () => {
  const noise = (x) => Math.sin(1e4 * sum(x, (value, i) => (i + 1) * value * value)) + sum(x, Math.abs);
  const { phases } = solveBlackBox(noise, box(4, -1, 2), { algorithm: "auto", maxEvaluations: 80_000 });
  expect(phases.map(({ name }) => name)).toEqual(expect.arrayContaining(["ipm", "ogm", "cma-es", "l-shade", "mvmo"]));
  expect(sum(phases, ({ evaluations }) => evaluations)).toBe(80_000);
});
