import { expect, test } from "vitest";
import { unevaluated } from "../../../src/solvers/candidate.ts";
import { cma, startCma } from "../../../src/solvers/global/cma-es/search.ts";
import { cmaEs } from "../../../src/solvers/recipes/cma-es.ts";
import { bench } from "../solvers/drive.ts";

function search(dimension, objective, population, record?) {
  const { context, drive, at } = bench(dimension, 5, objective);
  if (record) context.best = at(...record);
  const from = unevaluated(new Float64Array(dimension).fill(-4));
  const settings = { region: context.space.box, independent: true, phase: "", from, step: 0.1, population };
  const state = drive(cma, startCma(context.space, { ...settings, leastPopulation: population / 4 + 20 }), 5000);
  expect(state.ending).not.toBeNull();
  return { state, evaluations: context.evaluations };
}

test("it follows the kinked floor of a diagonal valley to its end, and says that it has settled", () => {
  const { state } = search(2, ([x, y]) => 1000 * Math.abs(x - y) + Math.abs(x + y - 6), 20);
  expect([...state.best.x]).toEqual([expect.closeTo(3, 9), expect.closeTo(3, 9)]);
  expect(state.ending).toBe("settled");
});

test("it gives up a basin that cannot beat the record, and shrinks its population on the way", () => {
  const basins = ([x, y]) => (x > 4.99 ? -1 : (x + 3) ** 2 + (y + 3) ** 2 + 1);
  const beaten = search(2, basins, 120, [5, 0]);
  expect(beaten.evaluations).toBeLessThan(0.8 * search(2, basins, 120).evaluations);
  expect(beaten.state).toMatchObject({ population: 50, ending: "passing" });
});

test.each([1, Number.POSITIVE_INFINITY])("it ends, without settling, where every value is %d", (value) => {
  const { state, evaluations } = search(3, () => value, 10);
  expect(evaluations).toBeLessThan(1000);
  expect(state.ending).toBe("passing");
});

test("one regime of restarts keeps the population, and the other doubles it and divides the step by 1.6", () => {
  const { context, drive, requests } = bench(4, 1, () => 0);
  const state = cmaEs.create(context, { population: 8, initialStep: 0.3 }, []);
  const steps = new Map();
  while (steps.size < 4) {
    drive(cmaEs, state, requests.length + 1);
    const [small, large] = state.accounts.map((account) => account.search?.settings);
    if (small) expect(small.population).toBe(8);
    if (large) steps.set(large.population, large.step);
  }
  expect([...steps]).toEqual([1, 2, 3, 4].map((k) => [8 * 2 ** k, expect.closeTo(0.3 / 1.6 ** k, 12)]));
});
