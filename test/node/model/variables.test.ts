import { expect, test } from "vitest";
import { buildProblem } from "../../../src/evaluate/problem.ts";
import type { VariableSpec } from "../../../src/model/spec.ts";
import { entryNames, layOutVariables, nameValues, toCallerPoint, toEnginePoint } from "../../../src/model/variables.ts";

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

test("matrices lie row by row, and listed values and choices are indices", () => {
  const variables: VariableSpec[] = [
    {
      name: "m",
      size: [2, 2],
      lower: [
        [0, 1],
        [2, null],
      ],
      upper: [5, 6],
    },
    { name: "r", values: [4.7, 1, 2.2, 10, 1], lower: 2, initial: 5 },
    { name: "method", choices: ["sgd", "adam"], initial: "adam" },
  ];
  const box = layOutVariables(variables);
  expect([...box.lower]).toEqual([0, 1, 2, -Infinity, 1, 0]);
  expect([...box.upper]).toEqual([5, 5, 6, 6, 3, 1]);
  expect([...box.initial.subarray(4), ...box.integer.subarray(4), ...box.unordered.subarray(4)]).toEqual([
    2, 1, 1, 1, 0, 1,
  ]);
  expect(entryNames(variables).slice(1, 3)).toEqual(["m[0][1]", "m[1][0]"]);
  const x = toCallerPoint(box, [1, 2, 3, 4, 2, 1]);
  expect(nameValues(variables, x)).toEqual({
    m: [
      [1, 2],
      [3, 4],
    ],
    r: 4.7,
    method: "adam",
  });
  expect(toEnginePoint(box, x)).toEqual([1, 2, 3, 4, 2, 1]);
});

test.each<[VariableSpec, string]>([
  [{ name: "x", size: 2, upper: 1, initial: [0, 2] }, '"x[1]" has its initial guess 2 above its upper bound 1'],
  [{ name: "x", size: 2, initial: [0] }, "its initial guess lists 1 numbers"],
  [
    {
      name: "x",
      size: [2, 3],
      lower: [
        [0, 0],
        [0, 0],
      ],
    },
    "has size [2,3], but its lower bound has a list of 2",
  ],
  [{ name: "x", values: [1, 5], lower: 2, upper: 4 }, "none lies between 2 and 4"],
  [{ name: "x", values: [1, 5], lower: 6 }, "none lies between"],
  [{ name: "x", values: [1, 5], initial: 6 }, "above its upper bound 5"],
  [{ name: "x", values: [0, 1], binary: true }, "Keep one"],
  [{ name: "x", choices: ["a", "b"], lower: 0 }, "have no order"],
  [{ name: "x", choices: ["a", "b"], initial: "c" }, "not one of the choices"],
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
