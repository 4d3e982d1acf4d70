import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { compileKernel } from "../../../scripts/compile-kernel.ts";

const { instance } = await WebAssembly.instantiate(await compileKernel("test/node/simd-math/probe.ts"));
const apply = instance.exports.apply as (kind: number, first: number, second: number, lane: number) => number;

const EDGES = [0, 1, 5e-324, 2.2250738585072014e-308, 708, 709.78, 709.79, 745.1, 746, 1e6, 1e22, Number.MAX_VALUE];
const uniform = (size: number) => fc.noBias(fc.integer()).map((n) => (n / 2 ** 31) * size);
const argument = fc.oneof(
  fc.double(),
  ...[2, 40, 760, 2e6].map(uniform),
  uniform(1e-6).map((x) => 1 + x),
  fc.integer({ min: -700_000, max: 700_000 }).map((n) => (n * Math.PI) / 2),
);

function ulpsApart(a: number, b: number) {
  if (Object.is(a, b)) return 0;
  if (!Number.isFinite(a) || !Number.isFinite(b)) return Infinity;
  const [first, second] = new BigInt64Array(Float64Array.of(a, b).buffer);
  return Math.abs(Number(first - second));
}

describe.each([Math.exp, Math.log, Math.sin, Math.cos].map((exact, kind) => ({ name: exact.name, exact, kind })))(
  "$name",
  ({ exact, kind }) => {
    test("is within 2 ulp of the runtime's, which is itself within 1", async () => {
      const isClose = (x: number) => ulpsApart(apply(kind, x, x, 0), exact(x)) <= 2;
      await fc.assert(fc.property(argument, isClose), { seed: 1, numRuns: 30_000 });
      expect(EDGES.flatMap((x) => [x, -x]).filter((x) => !isClose(x))).toEqual([]);
    });

    test("is exact at zeros, infinities and NaN", () => {
      for (const x of [0, -0, Infinity, -Infinity, NaN]) expect(apply(kind, x, 1, 0)).toBe(exact(x));
    });

    test("gives a lane the same bits whatever the other lane holds", async () => {
      const isIndependent = (x: number, other: number) =>
        [apply(kind, x, other, 0), apply(kind, other, x, 1)].every((y) => Object.is(y, apply(kind, x, x, 0)));
      await fc.assert(fc.property(argument, argument, isIndependent), { seed: 2, numRuns: 5000 });
    });
  },
);
