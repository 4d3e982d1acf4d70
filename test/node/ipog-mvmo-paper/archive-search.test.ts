import { expect, test } from "vitest";
import { archiveSearch, startArchiveSearch } from "../../../src/solvers/recipes/paper/archive-search.ts";
import { bench } from "../solvers/drive.ts";

const TABLE_1 = { archiveSize: 3, initialScaling: 1, finalScaling: 25, initialShape: 1, shapeStep: 0.05 };

test("one offspring follows Algorithms 5 and 6", () => {
  const { context, requests, at, drive } = bench(1, 5, ([x]) => x * x);
  const search = startArchiveSearch(context, [at(-1), at(-2), at(-3)], TABLE_1);
  // In turn: f_s = 7·1.5 halfway through, Δd = 1.05, s goes left of the mean, and the uniform number is 0.4.
  const draws = [0.5, 0.5, 0.2, 0.4];
  context.random.uniform = () => draws.shift();
  context.spent = context.budget / 2;
  drive(archiveSearch, search, 1);
  // The mean is 0.3 and the variance 1/150, so s = 10.5·ln 150. Worked out from Equations 6 and 7 in Python.
  expect(requests[0][0][0]).toBeCloseTo(0.25840405860603344, 12);
  expect(search.chasers[0]).toBeCloseTo(1.05, 14);
});

test("an offspring replaces the worst point only if it is better", () => {
  const { context, requests, at, drive } = bench(1, 5, ([x]) => x * x);
  const search = drive(archiveSearch, startArchiveSearch(context, [at(-1), at(-2), at(-3)], TABLE_1), 40);
  const all = [1, 4, 9, ...requests.map(([[x]]) => x * x)];
  expect(search.archive.map(({ value }) => value)).toEqual(all.sort((a, b) => a - b).slice(0, 3));
});

test("a coordinate without variance keeps its shape, which at first is that of v = 1", () => {
  const { context, at } = bench(2, 5, ([x]) => x * x);
  const { shapes } = startArchiveSearch(context, [at(-1, 0.1), at(-2, 0.1), at(-3, 0.1)], TABLE_1);
  expect(shapes[0]).toBeCloseTo(Math.log(150), 12);
  expect(shapes[1]).toBe(0);
});
