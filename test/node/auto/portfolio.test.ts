import { expect, test } from "vitest";
import { Random } from "../../../src/math/random.ts";
import { portfolio } from "../../../src/solvers/auto/portfolio.ts";
import { bench } from "../ogm/drive.ts";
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

test("a strategy that finds better basins gets more of the budget", () => {
  const shareOfMvmo = (earns) => {
    const noise = new Random(3);
    const { context, at, drive, requests } = bench(2, 1, () => noise.uniform());
    const state = portfolio.create(context, null, [], 1e9);
    context.archive.push({ ...at(0, 0), value: -1 });
    let mvmo = 0;
    while (context.spent < 60_000) {
      drive(portfolio, state, requests.length + 1);
      if (state.running.method !== "swarm") continue;
      mvmo += requests.at(-1).length;
      if (earns) context.archive[0] = { ...at(...requests.at(-1)[0]), value: -context.spent };
    }
    return mvmo / context.spent;
  };
  expect(shareOfMvmo(true)).toBeGreaterThan(3 * shareOfMvmo(false));
});

test("every method has its turn on a problem that none solves, and the phases add up", () => {
  const noise = (x) => Math.sin(1e4 * sum(x, (value, i) => (i + 1) * value * value)) + sum(x, Math.abs);
  const { phases } = solveBlackBox(noise, box(4, -1, 2), { algorithm: "auto", maxEvaluations: 80_000 });
  expect(phases.map(({ name }) => name)).toEqual(expect.arrayContaining(["ipm", "ogm", "cma-es", "l-shade", "mvmo"]));
  expect(sum(phases, ({ evaluations }) => evaluations)).toBe(80_000);
});
