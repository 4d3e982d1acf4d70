import { expect, test } from "vitest";
import { stoppedKnapsack } from "../support/highs-examples.ts";

test("HiGHS runs on workerd, where its clock is its own work", () => {
  const first = stoppedKnapsack(5e7);
  expect(first.result.status).toBe("stopped");
  expect(stoppedKnapsack(5e7)).toEqual(first);
});
