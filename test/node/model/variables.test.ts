import { expect, test } from "vitest";
import { buildProblem } from "../../../src/evaluate/problem.ts";
import type { VariableSpec } from "../../../src/model/spec.ts";
import { entryNames, layOutVariables } from "../../../src/model/variables.ts";

test("bounds may be left out, and a guess, a log scale and binaries are laid flat", () => {
  const variables: VariableSpec[] = [
    { name: "a" },
    { name: "x", size: 2, lower: [null, 1], upper: null, initial: [3, null] },
    { name: "n", integer: true, lower: 0.5, upper: 9.6, initial: 9.6, scale: "log" },
    { name: "on", binary: true },
  ];
  const box = layOutVariables(variables);
  expect([...box.lower]).toEqual([-Infinity, -Infinity, 1, 1, 0]);
  expect([...box.upper]).toEqual([Infinity, Infinity, Infinity, 9, 1]);
  expect([...box.initial]).toEqual([NaN, 3, NaN, 9, NaN]);
  expect([...box.integer]).toEqual([0, 0, 0, 1, 1]);
  expect([...box.logScale]).toEqual([0, 0, 0, 1, 0]);
  expect(entryNames(variables)).toEqual(["a", "x[0]", "x[1]", "n", "on"]);
});

test.each<[VariableSpec, string]>([
  [{ name: "x", size: 2, upper: 1, initial: [0, 2] }, '"x[1]" has its initial guess 2 above its upper bound 1'],
  [{ name: "x", size: 2, initial: [0] }, "its initial guess lists 1 numbers"],
  [{ name: "x", scale: "log" }, "needs a lower bound above 0"],
  [{ name: "x", lower: 0, scale: "log" }, "needs a lower bound above 0"],
  [{ name: "x", binary: true, upper: 2 }, "its bounds reach past 0 or 1"],
])("%j is refused", (variable, message) => {
  expect(() => layOutVariables([variable])).toThrow(message);
});

test("an external problem needs both bounds", () => {
  const variables = [{ name: "x", size: 2, lower: 0, upper: [1, null] }];
  expect(() => buildProblem({ kind: "external", variables })).toThrow('"x[1]" has no upper bound');
});
