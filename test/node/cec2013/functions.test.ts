import { describe, expect, test } from "vitest";
import { CEC2013_DIMENSIONS, CEC2013_FUNCTIONS, createCec2013 } from "../../../src/evaluate/cec2013/index.ts";
import { Random } from "../../../src/math/random.ts";
import { valueAt, valuesAt } from "./evaluate.ts";
import { shiftOf, textbookError } from "./textbook.ts";

const random = new Random(1);
const sample = (length: number, radius: number, count = 1) =>
  Array.from({ length: count }, () => Array.from({ length }, () => radius * (2 * random.uniform() - 1)));
const near = (k: number, offset: number[]) => shiftOf(k, offset.length).map((o, i) => o + offset[i]);

describe.each(CEC2013_FUNCTIONS)("F$function", ({ function: n, optimum }) => {
  const expectTextbook = (x: number[]) => {
    const wanted = textbookError(n, x);
    expect(Math.abs(valueAt(n, x) - optimum - wanted)).toBeLessThan(1e-9 * Math.max(1, wanted));
  };

  test("has its optimum at the first shift, or at the origin when centered", () => {
    for (const D of CEC2013_DIMENSIONS) {
      expect(valueAt(n, shiftOf(0, D))).toBeCloseTo(optimum, 10);
      expect(valueAt(n, new Array(D).fill(0), true)).toBe(valueAt(n, shiftOf(0, D)));
    }
  });

  test("follows its formula at every distance from the optimum", () => {
    for (const D of CEC2013_DIMENSIONS) {
      for (const radius of [1e-12, 1e-6, 0.01, 5]) expectTextbook(near(0, sample(D, radius)[0]));
    }
  });

  // Far from its optimum, Ackley takes cosines of numbers so large that rounding decides them.
  test.skipIf(n === 8)("follows its formula across the box, and at the other components' optima", () => {
    for (const D of [2, 5, 10, 30]) {
      for (const x of [...sample(D, 100, 8), shiftOf(1, D), shiftOf(2, D)]) expectTextbook(x);
    }
  });

  test("gives a point the same bits in any batch, whatever its neighbours hold", () => {
    for (const D of [2, 5, 10, 50]) {
      const strays = [NaN, Infinity, -1e300, 0].map((value) => new Array(D).fill(value));
      const points = sample(D, 100, 37).flatMap((x, i) => (i % 5 === 1 ? [x, strays[i % 4]] : [x]));
      const alone = points.map((x) => valueAt(n, x));
      expect(valuesAt(n, points)).toEqual(alone);
      expect(valuesAt(n, points.slice(1))).toEqual(alone.slice(1));
    }
  });

  test("is F(x + o) when centered", () => {
    const points = sample(5, 100, 3);
    expect(valuesAt(n, points, true)).toEqual(points.map((x) => valueAt(n, near(0, x))));
  });

  test("is NaN where a coordinate is", () => {
    for (const i of [0, 4, 9]) expect(valueAt(n, sample(10, 100)[0].with(i, NaN))).toBeNaN();
  });
});

test("a composition's components count equally where every weight underflows", () => {
  const far = [3000, -4000];
  expect(valueAt(22, far) - 800).toBeCloseTo(textbookError(22, far), 6);
});

test("live evaluators share the kernel, and read and write only the rows asked for", () => {
  const evaluators = CEC2013_DIMENSIONS.map((dimension) => createCec2013({ kind: "cec2013", function: 12, dimension }));
  const points = new Float64Array(300);
  for (const fill of [1, 2]) {
    for (const [k, evaluator] of evaluators.entries()) {
      const values = Float64Array.of(7, 7, 7);
      evaluator.evaluate(points.fill(fill), fill, values, new Float64Array(0));
      const wanted = valueAt(12, new Array(CEC2013_DIMENSIONS[k]).fill(fill));
      expect([...values]).toEqual([wanted, fill === 2 ? wanted : 7, 7]);
    }
  }
});

test.each([
  [0, 10, "/problem/function"],
  [29, 10, "/problem/function"],
  [1, 3, "/problem/dimension"],
])("function %i in %i dimensions is refused at %s", (n, dimension, pointer) => {
  expect(() => createCec2013({ kind: "cec2013", function: n, dimension })).toThrow(
    expect.objectContaining({ pointer }),
  );
});
