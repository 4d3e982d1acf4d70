import { expect, test } from "vitest";
import { unevaluated } from "../../../src/solvers/candidate.ts";
import { findBrackets, narrow, predictBottom } from "../../../src/solvers/global/ogm/brackets.ts";
import { lines, startLines } from "../../../src/solvers/global/ogm/lines.ts";
import { regionBetween } from "../../../src/solvers/space.ts";
import { bench } from "../solvers/drive.ts";

const SETTINGS = {
  scan: 32,
  sweeps: 12,
  promise: 0.5,
  patience: 3,
  curvatureStep: null,
  toBeat: Number.POSITIVE_INFINITY,
};
const samplesOf = (f, places) => places.map((at) => ({ at, height: f(at) }));
const ripple = (z) => z * z + 10 - 10 * Math.cos(2 * Math.PI * z);

test("the jump between opposite slopes is a parabola's vertex", () => {
  const [bracket, ...others] = findBrackets(
    0,
    samplesOf((x) => 3 * (x - 1.25) ** 2 + 7, [5, -2, 1, 1, 9]),
  );
  expect(others).toEqual([]);
  expect(predictBottom(bracket).at).toBeCloseTo(1.25, 13);
  expect(predictBottom(bracket).height).toBeCloseTo(7, 13);
});

test("beside a failed point the jump halves the gap, and a repeated place closes the bracket", () => {
  const [bracket] = findBrackets(
    0,
    samplesOf((x) => (x > 3 ? Number.POSITIVE_INFINITY : -x), [0, 1, 5]),
  );
  expect(predictBottom(bracket).at).toBe(3);
  expect(narrow(bracket, { at: 3, height: -3 })).toBe(true);
  expect([bracket.left.at, bracket.middle.at, bracket.right.at]).toEqual([1, 3, 5]);
  expect(narrow(bracket, { at: 3, height: -3 })).toBe(false);
});

test("sweeps find the least of 10^6 minima of a sum of terms in single coordinates", () => {
  const { drive, context } = bench(6, 5, (x) => x.reduce((sum, value, i) => sum + ripple(value - 0.7 * i + 2), 0));
  const { best } = drive(lines, startLines(unevaluated(new Float64Array(6).fill(4)), context.space.box, SETTINGS));
  expect(best.value).toBeLessThan(1e-8);
  expect(context.evaluations).toBeLessThan(3500);
});

test("only sweeps along the curvature's axes solve that sum once it is rotated, in a box of any shape", () => {
  const turned = ([x, y]) => ripple(0.8 * (x - 1) + 0.6 * (y + 2)) + 0.5 * ripple(0.6 * (x - 1) - 0.8 * (y + 2));
  const once = (curvatureStep, upper = [5, 5]) => {
    const { drive, at } = bench(2, 50, turned);
    const region = regionBetween(Float64Array.of(-5, -5), Float64Array.from(upper));
    return drive(lines, startLines(at(-0.4, -1.8), region, { ...SETTINGS, curvatureStep })).best.value;
  };
  expect(once(1e-6)).toBeLessThan(1e-8);
  expect(once(1e-6, [3, 11])).toBeLessThan(1e-8);
  expect(once(null)).toBeGreaterThan(0.4);
});

test("sweeps end on a plateau", () => {
  const { drive, at, requests, context } = bench(3, 5, () => 1);
  drive(lines, startLines(at(0, 0, 0), context.space.box, SETTINGS));
  expect(requests).toHaveLength(SETTINGS.patience);
});
