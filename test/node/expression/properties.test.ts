import * as fc from "fast-check";
import { expect, test } from "vitest";
import * as properties from "./properties.ts";

test.each([
  ["values agree with a naive evaluator", properties.agreesWithNaiveEvaluator, 600, 0.7],
  ["gradients and Jacobians agree with differences", properties.agreesWithDifferences, 600, 0.3],
  ["the Gauss-Newton matrix agrees with differences", properties.gaussNewtonAgreesWithDifferences, 200, 0.25],
  ["results depend on neither the batch nor earlier calls", properties.ignoresBatchAndHistory, 100, 1],
  ["the scalar view has the evaluator's values, and encloses them", properties.scalarViewAgreesWithEvaluator, 600, 0.7],
  ["every operator's values lie in its enclosures", properties.enclosuresHold, 1000, 1],
  ["every operator has the shape that it claims", properties.shapesHold, 300, 1],
  ["a damaged text compiles, or is refused with a position", properties.survivesDamage, 1500, 0.01],
])("%s", async (_, holds, numRuns, leastShare) => {
  let compared = 0;
  const property = fc.property(fc.noShrink(fc.noBias(fc.nat())), (seed) => {
    compared += Number(holds(seed));
  });
  await fc.assert(property, { seed: 1, numRuns });
  expect(compared / numRuns).toBeGreaterThanOrEqual(leastShare);
});
