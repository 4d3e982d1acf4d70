import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { summarize } from "../../../src/jobs/study/statistics.ts";

const finite = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);

describe("summarize", () => {
  it("gives the textbook figures, in either sense", () => {
    const sample = [9, 2, 4, 4, 5, 4, 5, 7];
    expect(summarize(sample, 1)).toEqual({ best: 2, worst: 9, mean: 5, median: 4.5, std: Math.sqrt(32 / 7) });
    expect(summarize(sample, -1)).toMatchObject({ best: 9, worst: 2, mean: 5, median: 4.5 });
    expect(Object.values(summarize([], 1))).toEqual([null, null, null, null, null]);
  });

  it("keeps the spread of values far from 0 and near it", () => {
    expect(summarize([1e15 + 1, 1e15 + 2, 1e15 + 3], 1).std).toBe(1);
    expect(summarize([1e-200, 2e-200, 3e-200], 1).std / 1e-200).toBeCloseTo(1, 14);
  });

  it("gives equal values back exactly", async () => {
    const property = fc.property(finite, fc.integer({ min: 1, max: 51 }), (value, count) => {
      expect(summarize(new Array(count).fill(value), 1)).toMatchObject({ mean: value, median: value, std: 0 });
    });
    await fc.assert(property, { seed: 1 });
  });

  it("is finite, within the range, and the same in any order", async () => {
    const property = fc.property(fc.array(finite, { minLength: 1 }), (sample) => {
      const figures = summarize(sample, 1);
      expect(Object.values(figures).every(Number.isFinite)).toBe(true);
      expect(figures.best <= figures.mean && figures.mean <= figures.worst).toBe(true);
      expect(summarize(sample.toReversed(), 1)).toEqual(figures);
    });
    await fc.assert(property, { seed: 1, numRuns: 1000 });
  });
});
