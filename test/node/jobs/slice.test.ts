import { afterEach, expect, it, vi } from "vitest";
import { advanceSlice } from "../../../src/jobs/compute/slice.ts";
import { startRun } from "../../../src/run/index.ts";

const request = {
  problem: { kind: "cec2013", function: 15, dimension: 10 },
  algorithm: "mvmo",
  maxEvaluations: 1e9,
  seed: 1,
};

afterEach(() => vi.restoreAllMocks());

it("is bounded by work where the clock stands still", () => {
  vi.spyOn(Date, "now").mockReturnValue(0);
  const spent = advanceSlice(startRun(request, "job"), 2e7);
  expect(spent).toBeGreaterThanOrEqual(2e7);
  expect(spent).toBeLessThan(2.5e7);
});

it("ends early on a machine that is too slow for its work", () => {
  let now = 0;
  vi.spyOn(Date, "now").mockImplementation(() => 5 * now++);
  expect(advanceSlice(startRun(request, "job"), 2e7)).toBeLessThan(1e7);
});
