import { expect, test } from "vitest";
import { applyOnce } from "../../../src/math/interpreter.ts";
import { Intervals, State } from "../../../src/model/operators/intervals.ts";
import { enclose, OPERATORS } from "../../../src/model/operators/table.ts";

const f = (op, ...args) => OPERATORS[op].value(...args);

test.each(Object.values(OPERATORS).map((row) => [row.name, row]))("the derivatives of %s", (name, row) => {
  const points = [
    [0.3, 1.7],
    [1.4, 0.6],
    [-2.6, 3],
    [12.2, 2],
  ].map(([a, b]) => {
    if (name === "select") return [Number(a > 1), a, b];
    return [a, name === "polygamma" ? Math.floor(b) : b].slice(0, row.arity);
  });
  let compared = 0;
  for (const args of points) {
    for (const k of args.keys()) {
      const at = (step) => row.value(...args.with(k, args[k] + step));
      const slope = (at(1e-6) - at(-1e-6)) / 2e-6;
      if (Number.isNaN(slope) || (name === "select" && k === 0)) continue;
      const of = { f, y: at(0), a: args[0], b: args[1], k };
      const exact = row.derivative === "flat" ? 0 : row.derivative(of).reduce((a, b) => a * b, 1);
      expect(Math.abs(exact - slope)).toBeLessThan(1e-7 * (1 + Math.abs(slope) + Math.abs(of.y)));
      compared++;
    }
  }
  expect(compared).toBeGreaterThan(0);
});

// From mpmath, at 40 digits.
test.each([
  ["gamma", 0.5, 1.772453850905516],
  ["gamma", 6, 120.0],
  ["gamma", -2.5, -0.9453087204829419],
  ["gamma", 150.3, 1.7112969992195767e261],
  ["lgamma", 1, 0.0],
  ["lgamma", 2, 0.0],
  ["lgamma", 1.0001, -5.771334222047127e-5],
  ["lgamma", 1e-9, 20.723265836369194],
  ["lgamma", 7.7, 7.926541356269005],
  ["lgamma", 100000.0, 1051287.7089736569],
  ["erfc", 0.7, 0.32219880616258156],
  ["erfc", -1, 1.8427007929497148],
  ["erfc", 25, 8.300172571196523e-274],
  ["normcdf", 0, 0.5],
  ["normcdf", 1.96, 0.9750021048517795],
  ["normcdf", -30, 4.906713927148187e-198],
  ["logNormcdf", -1000, -500007.82669481216],
  ["logNormcdf", 9, -1.1285884059538405e-19],
  ["polygamma", 1, -0.5772156649015329],
  ["polygamma", -0.3, 2.113309779635399],
])("%s(%d)", (name, x, expected) => {
  expect(Math.abs(f(name, x) - expected)).toBeLessThanOrEqual(1e-15 * Math.abs(expected));
});

test.each([
  ["div", [4, 4], [2, 2], [2, 2, State.continuous]],
  ["div", [1, 2], [0, 4], [0.25, Infinity, State.partial]],
  ["div", [1, 2], [-1, 1], [-Infinity, Infinity, State.partial]],
  ["mul", [0, 2], [3, Infinity], [0, Infinity, State.continuous]],
  ["sqrt", [-1, 4], [], [0, 2, State.partial]],
  ["sqrt", [-2, -1], [], [Infinity, -Infinity, State.empty]],
  ["log", [0, 1], [], [-Infinity, 0, State.partial]],
  ["exp", [-Infinity, 0], [], [0, 1, State.continuous]],
  ["pow", [-1, 1], [3, 3], [-1, 1, State.continuous]],
  ["pow", [-3, -2], [1.5, 1.5], [Infinity, -Infinity, State.empty]],
  ["sin", [0, 2], [], [0, 1, State.continuous]],
  ["floor", [0.5, 1.5], [], [0, 1, State.defined]],
  ["mod", [7, 8], [3, 3], [1, 2, State.continuous]],
  ["mod", [5, 7], [3, 3], [0, 3, State.defined]],
  ["less", [0, 1], [2, 3], [1, 1, State.continuous]],
])("the enclosure of %s over %j and %j is tight", (name, a, b, expected) => {
  const slots = new Intervals(3);
  slots.set(0, ...a, State.continuous);
  slots.set(1, ...(b.length > 0 ? b : a), State.continuous);
  enclose(OPERATORS[name], slots, 2, 0, 1, 1);
  expect([slots.lower[2] + 0, slots.upper[2] + 0, slots.state[2]]).toEqual(expected);
});

test("an enclosure holds the true value too, where rounding hides it", () => {
  const slots = new Intervals(3);
  slots.setConstant(0, 1);
  slots.setConstant(1, 1e-30);
  enclose(OPERATORS.add, slots, 2, 0, 1, 1);
  expect([slots.lower[2], slots.upper[2] > 1]).toEqual([1, true]);
});

test("an unknown opcode traps", () => {
  expect(() => applyOnce(250, 7, 3, 0)).toThrow("unreachable");
});
