import * as fc from "fast-check";
import { expect, it } from "vitest";
import { buildProblem } from "../../../src/evaluate/problem.ts";
import { InputError } from "../../../src/model/input-error.ts";
import { ModelFileError } from "../../../src/model-files/file-model.ts";
import { readNl } from "../../../src/model-files/nl/index.ts";
import { toProblem } from "../../../src/model-files/to-problem.ts";
import { optimize } from "../../../src/run/index.ts";
import { list, MIXED, n, op, v, writeNl } from "./nl-writer.ts";

const problemOf = (bytes, names?) => toProblem(readNl(bytes, names)).problem;

function valueAt(expression, point) {
  const records = [["O", 0, 0], ...expression, ["b"], ["3"], ["3"]];
  const values = new Float64Array(1);
  const { evaluator } = buildProblem(problemOf(writeNl({ counts: "2 0 1", records })));
  evaluator.evaluate(Float64Array.from(point), 1, values, new Float64Array(0));
  return values[0];
}

it("solves a model under the names of its .col and .row files", () => {
  const { best } = optimize({
    problem: problemOf(writeNl(MIXED), { columns: "flow['a b']\r\nsum\r\n", rows: "1st" }),
    seed: 1,
  });
  expect(best).toMatchObject({ value: expect.closeTo(8, 9), variables: { flow_a_b: expect.closeTo(1, 9), sum: 3 } });
  expect(best.constraints.map(({ label }) => label)).toEqual(["c1st", "c1st"]);
});

it.each(["b", "B"])("reads the binary form %s as it does the text", (form) => {
  expect(problemOf(writeNl(MIXED, form))).toEqual(problemOf(writeNl(MIXED)));
});

it("finds the integers at the end of each block of variables", () => {
  const records = [["b"], ...Array(9).fill(["3"])];
  const { columns } = readNl(writeNl({ counts: "9 0 0", nonlinear: "4 6 2", integers: "1 1 1 1 1", records }));
  expect(columns.map(({ integer }) => Number(integer))).toEqual([0, 1, 0, 1, 0, 1, 0, 1, 1]);
  expect(columns.slice(7).map(({ upper }) => upper)).toEqual([1, Infinity]);
});

const BINARY = {
  0: (a, b) => a + b,
  1: (a, b) => a - b,
  2: (a, b) => a * b,
  6: (a, b) => Math.max(a - b, 0),
  20: (a, b) => Number(a !== 0 || b !== 0),
  21: (a, b) => Number(a !== 0 && b !== 0),
  22: (a, b) => Number(a < b),
  24: (a, b) => Number(a === b),
  28: (a, b) => Number(a >= b),
};
const UNARY = { 15: Math.abs, 16: (a) => -a, 34: (a) => Number(a === 0) };
const LISTED = {
  11: Math.min,
  12: Math.max,
  54: (...a) => a.reduce((x, y) => x + y),
  70: (...a) => Number(a.every(Boolean)),
};

it("keeps the grouping of random expressions", async () => {
  const point = [3, -2];
  const node = (table, write, parts) =>
    fc.tuple(fc.constantFrom(...Object.keys(table)), parts).map(([code, operands]) => ({
      records: write(Number(code), ...operands.map(({ records }) => records)),
      value: table[code](...operands.map(({ value }) => value)),
    }));
  const { tree } = fc.letrec((self) => ({
    tree: fc.oneof(
      { maxDepth: 4 },
      fc.integer({ min: -3, max: 3 }).map((value) => ({ records: n(value), value })),
      fc.nat(1).map((index) => ({ records: v(index), value: point[index] })),
      node(UNARY, op, fc.tuple(self("tree"))),
      node(BINARY, op, fc.tuple(self("tree"), self("tree"))),
      node(LISTED, list, fc.array(self("tree"), { minLength: 1, maxLength: 3 })),
      node({ 35: (c, a, b) => (c ? a : b) }, op, fc.tuple(self("tree"), self("tree"), self("tree"))),
    ),
  }));
  const property = fc.property(tree, ({ records, value }) => valueAt(records, point) === value);
  await fc.assert(property, { seed: 1, numRuns: 400 });
});

it.each([
  [op(3, v(0), op(2, v(1), n(2))), -7.25 / 4],
  [op(2, v(1), op(3, v(0), v(1))), -7.25],
  [op(5, n(-2), v(1)), 4],
  [op(4, v(0), v(1)), -1.25],
  [op(55, v(0), v(1)), -3],
  [op(57, op(0, v(0), n(-0.01)), n(1)), -7.3],
  [op(58, v(0), n(1)), -7.2],
  [op(48, v(1), v(1)), Math.PI / 4],
])("computes %j", (expression, value) => {
  expect(valueAt(expression, [-7.25, 2])).toBeCloseTo(value, 12);
});

it("reads a chain that is thousands deep", () => {
  const chain = [
    ...Array.from({ length: 5001 }, () => [
      ["o", 1],
      ["v", 0],
    ]).flat(),
    ["v", 1],
  ];
  expect(valueAt(chain, [5, 2])).toBe(3);
});

it("reads a sum that is longer than one text may be", () => {
  const terms = Array.from({ length: 30_000 }, () => op(2, n(0.3333333333333333), v(0)));
  expect(valueAt([["o", 54], ["", terms.length], ...terms.flat()], [3, 0])).toBe(30_000);
});

it("reads special ordered sets from their suffixes", () => {
  const suffixes = "S0 5 sosno\n0 -1\n1 -1\n2 7\n3 -1\n4 7\nS4 2 ref\n0 2.5\n3 1\n";
  const text = writeNl({ counts: "6 0 0", records: [["b"], ...Array(6).fill(["3"])] }) + suffixes;
  expect(readNl(Buffer.from(text)).sets).toEqual([
    { members: [1, 3, 0], width: 2 },
    { members: [2, 4], width: 1 },
  ]);
});

it.each([
  ["o16", "o74", "Line 17: Operator 74 (alldiff) is not supported."],
  ["0 1 4", "5 1 2", "Line 24: Complementarity constraints are not supported."],
  ["x1", "S0 0 sos\nx1", "Line 21: Piecewise-linear terms (the suffix sos) are not supported."],
  ["x1", "S0 2 sosno\n0 1\n0 2\nx1", "Line 23: Variable 0 is in two special ordered sets"],
  ["2 1 1 1 0", "2 1 2 1 0", "Line 2: Several objectives are not supported."],
  ["0 0 0 1\t", "0 1 0 1\t", "Line 6: Imported functions are not supported."],
  ["n2", "n2,5", 'Line 20: "2,5" is not a number.'],
  ["v2", "v7", "Line 19: There is no variable 7."],
])("refuses %j changed to %j by line", (from, to, message) => {
  expect(() => readNl(Buffer.from(writeNl(MIXED).toString().replace(from, to)))).toThrow(message);
});

it.each(["g", "b"])("refuses a file in the form %s wherever it is cut short", (form) => {
  const bytes = writeNl(MIXED, form);
  // The text's last byte is a line break.
  for (let length = 0; length < bytes.length - Number(form === "g"); length++) {
    expect(() => readNl(bytes.subarray(0, length))).toThrow(/^(Line|Byte) \d+: /);
  }
});

it.each(["g", "b"])("answers damage to the form %s with a message, and never a faulty text", async (form) => {
  const whole = writeNl(MIXED, form);
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from("0129-.e \nonvCJ")));
  const changes = fc.array(fc.tuple(fc.nat(whole.length - 1), byte), { minLength: 1, maxLength: 3 });
  const property = fc.property(changes, (list) => {
    const bytes = Buffer.from(whole);
    for (const [at, value] of list) bytes[at] = value;
    try {
      buildProblem(problemOf(bytes));
    } catch (error) {
      return error instanceof ModelFileError || (error instanceof InputError && error.code === "invalid-request");
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 1000 });
});
