import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { OptimizeRequestSchema, parseRunRequest, REQUEST_LIMITS, ValidationError } from "../../../src/schema/index.ts";
import { ALGORITHM_NAMES, ALGORITHMS } from "../../../src/solvers/algorithms.ts";
import { damaged } from "../../support/damaged.ts";

const x = { name: "x", lower: -1, upper: 1 };
const problem = { kind: "expression", expression: "x^2", variables: [x] };
const benchmark = { kind: "cec2013", function: 1, dimension: 2 };

function faults(value) {
  try {
    parseRunRequest(value);
  } catch (error) {
    expect(error).toBeInstanceOf(ValidationError);
    return error.errors;
  }
  return [];
}

describe("a fault has its place and its mend", () => {
  test.each([
    [{ problem, maxEvaluation: 5 }, "/maxEvaluation", 'Did you mean "maxEvaluations"?'],
    [{ problem, max_evaluations: 5 }, "/max_evaluations", 'Did you mean "maxEvaluations"?'],
    [{ problem, x0: [0] }, "/x0", 'Did you mean "start"?'],
    [{ problem, constraints: ["x <= 1"] }, "/constraints", 'Put it inside "problem".'],
    [{ problem, prove: false }, "/prove", 'Put it inside "options".'],
    [{ problem, "a/b~": 1 }, "/a~1b~0", "the fields are problem, algorithm"],
    [{ problem, constructor: 1 }, "/constructor", "Unknown field"],
    [{ problem, algorithm: "CMAES" }, "/algorithm", 'Did you mean "cma-es"?'],
    [{ problem, maxEvaluations: "100" }, "/maxEvaluations", "without quotes"],
    [{ problem, maxEvaluations: 2.5 }, "/maxEvaluations", "a whole number"],
    [{ problem, maxEvaluations: 0 }, "/maxEvaluations", "at least 1"],
    [{ problem, maxEvaluations: 1e30 }, "/maxEvaluations", "at most 1000000000"],
    [{ problem, target: JSON.parse("1e999") }, "/target", "finite"],
    [{ problem, seed: 2 ** 63 }, "/seed", "in quotes"],
    [{ problem, start: [0.5] }, "/start/0", "square brackets"],
    [{ problem: null }, "/problem", "got null"],
    [{}, "/problem", "required"],
    [JSON.stringify({ problem }), "", "twice"],
    [{ problem: { ...problem, kind: undefined } }, "/problem/kind", "cec2013, expression, external"],
    [{ problem: { ...problem, sense: "maximise" } }, "/problem/sense", 'Did you mean "maximize"?'],
    [{ problem: { ...problem, variables: [] } }, "/problem/variables", "empty"],
    [{ problem: { ...problem, variables: [{ ...x, lower: "0,5" }] } }, "/problem/variables/0/lower", "point for"],
    [{ problem: { ...problem, variables: [{ ...x, integer: "true" }] } }, "/problem/variables/0/integer", "quotes"],
    [{ problem: { ...problem, data: { t: [1, null] } } }, "/problem/data/t/1", "got null"],
    [{ problem: { ...problem, data: { A: [[1], ["2"]] } } }, "/problem/data/A/1/0", "without quotes"],
    [{ problem: { ...benchmark, dimension: 7 } }, "/problem/dimension", "2, 5, 10"],
    [{ problem: { ...benchmark, dimension: "10" } }, "/problem/dimension", "without quotes"],
  ])("%j", (request, pointer, detail) => {
    expect(faults(request)).toEqual([{ pointer, detail: expect.stringContaining(detail) }]);
  });
});

test("null for an optional field means absent", () => {
  const sent = { problem: { ...problem, variables: [{ ...x, size: null }], data: null }, seed: null, options: null };
  expect(parseRunRequest(sent)).toStrictEqual({ problem });
});

test("__proto__ is an ordinary name in data", () => {
  const { data } = parseRunRequest({ problem: { ...problem, data: JSON.parse('{"__proto__": [1, 2]}') } }).problem;
  expect(Object.entries(data)).toEqual([["__proto__", [1, 2]]]);
});

test("the faults of a huge list are capped, and long text is not echoed", () => {
  const found = faults({ problem: { ...problem, data: { t: new Array(500_000).fill("x".repeat(1000)) } } });
  expect(found).toHaveLength(REQUEST_LIMITS.reportedFaults);
  expect(found[0].detail.length).toBeLessThan(200);
});

test.each(ALGORITHM_NAMES)("%s takes its own options, within their ranges, and no others", (algorithm) => {
  const pointers = (options) => faults({ problem, algorithm, options }).map(({ pointer }) => pointer);
  expect(pointers({ noSuchOption: 1 })).toEqual(["/options/noSuchOption"]);
  for (const [name, spec] of Object.entries(ALGORITHMS[algorithm].options)) {
    expect(pointers({ [name]: spec.default })).toEqual([]);
    expect(pointers({ [name]: spec.maximum ?? true })).toEqual([]);
    expect(pointers({ [name]: 2 * (spec.maximum ?? 0) + 1 })).toEqual([`/options/${name}`]);
  }
});

test("whatever is accepted, zod accepts too, and the reverse", async () => {
  const request = { problem: { ...problem, data: { t: [1], A: [[1]] }, constraints: ["x<=1"] }, seed: 1, start: [[0]] };
  await fc.assert(
    fc.property(damaged(request), (value) => {
      if (faults(value).length === 0)
        expect(OptimizeRequestSchema.safeParse(parseRunRequest(value)).success).toBe(true);
      else expect(OptimizeRequestSchema.safeParse(value).success).toBe(false);
    }),
    { seed: 1, numRuns: 2000 },
  );
});
