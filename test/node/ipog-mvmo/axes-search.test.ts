import { expect, test } from "vitest";
import { axesSearch, startAxesSearch } from "../../../src/solvers/ipog-mvmo/axes-search.ts";
import { bench } from "../ogm/drive.ts";

function search(dimension, objective, population, record?) {
  const { context, drive, at } = bench(dimension, 5, objective);
  if (record) context.archive.push(at(...record));
  const state = drive(
    axesSearch,
    startAxesSearch(context, new Float64Array(dimension).fill(-4), population, 0.1),
    5000,
  );
  expect(state.done).toBe(true);
  return { state, evaluations: context.evaluations };
}

test("the longest axis comes to lie along a diagonal valley, whose kinked floor is followed to its end", () => {
  const { state } = search(2, ([x, y]) => 1000 * Math.abs(x - y) + Math.abs(x + y - 6), 20);
  expect(state.mean[0]).toBeCloseTo(3, 9);
  const { axes } = state.spread.rotation;
  expect(axes[0] / axes[2]).toBeCloseTo(1, 1);
});

test("past 100 variables it adapts to each coordinate's scale without a matrix", () => {
  const { state } = search(
    101,
    (x) => x.reduce((sum, value, i) => sum + (i % 2 ? 1e4 : 1) * (value - 1) ** 2, 1e10),
    40,
  );
  expect(state.spread.rotation).toBeNull();
  expect(Math.max(...state.mean.map((value) => Math.abs(value - 1)))).toBeLessThan(0.05);
});

test("it gives up a basin that cannot beat the record, and shrinks its population on the way", () => {
  const basins = ([x, y]) => (x > 4.99 ? -1 : (x + 3) ** 2 + (y + 3) ** 2 + 1);
  const beaten = search(2, basins, 120, [5, 0]);
  expect(beaten.evaluations).toBeLessThan(0.8 * search(2, basins, 120).evaluations);
  expect(beaten.state.population).toBe(30);
});

test.each([1, Number.POSITIVE_INFINITY])("it ends where every value is %d", (value) => {
  expect(search(3, () => value, 10).evaluations).toBeLessThan(1000);
});
