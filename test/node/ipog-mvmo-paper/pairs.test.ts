import { expect, test } from "vitest";
import { jumpWeight } from "../../../src/solvers/recipes/paper/jumps.ts";
import { ogm, startOgm } from "../../../src/solvers/recipes/paper/pairs.ts";
import { bench } from "../solvers/drive.ts";

const bowl = (bound) =>
  bench(
    2,
    bound,
    ([x, y]) => x * x + y * y,
    ([x, y]) => [2 * x, 2 * y],
  );

test("the printed form follows Equations 1 to 3 for the gentlest opposite slopes, and replaces the worst", () => {
  const { context, requests, at, drive } = bowl(10);
  // σ = (3, 1) has the slope 6 and γ = (-1, 4) has -2; they are 5 apart, so δ = 2/8·5 = 1.25.
  const members = [at(3, 1), at(-1, 4), at(7, 7), at(-6, 6)];
  const state = drive(ogm, startOgm(context, members, 100), 1);
  expect(requests).toEqual([
    [
      [4.25, 1],
      [-2.25, 4],
    ],
  ]);
  expect(state.members.map(({ value }) => value)).toEqual([10, 17, 19.0625, 21.0625]);
});

test("the printed form discards a child outside the box", () => {
  const { context, requests, at, drive } = bowl(4);
  drive(ogm, startOgm(context, [at(3, 1), at(-1, 4)], 100), 1);
  expect(requests).toEqual([[[-2.25, 4]]]);
});

test("w = 0.05·NP/t is clamped to 1", () => {
  expect([0, 0.01, 0.1, 1].map(jumpWeight)).toEqual([1, 1, 0.5, 0.05]);
});

test("the printed form ends at once when no slopes are opposite", () => {
  const { context, requests, at, drive } = bowl(10);
  drive(ogm, startOgm(context, [at(3, 1), at(1, 4), at(Number.POSITIVE_INFINITY, -1)], 100));
  expect(requests).toEqual([]);
});
