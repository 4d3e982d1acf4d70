import * as fc from "fast-check";
import { expect, test } from "vitest";
import * as properties from "./properties.ts";

test.each([
  ["values agree with a naive evaluator", properties.agreesWithNaiveEvaluator, 400, 0.6],
  ["gradients and Jacobians agree with differences", properties.agreesWithDifferences, 400, 0.3],
  ["the Gauss-Newton matrix agrees with differences", properties.gaussNewtonAgreesWithDifferences, 150, 0.2],
  ["results depend on neither the batch nor earlier calls", properties.ignoresBatchAndHistory, 60, 0.9],
  ["the scalar view has the evaluator's values, and encloses them", properties.scalarViewAgreesWithEvaluator, 400, 0.6],
  ["a family has its members' rows, written out or swept", properties.familiesAgreeWithTheirMembers, 60, 0.4],
  ["every operator's values lie in its enclosures", properties.enclosuresHold, 500, 1],
  ["every operator has the shape that it claims", properties.shapesHold, 300, 1],
  ["a damaged text compiles, or is refused with a position", properties.survivesDamage, 1000, 0.01],
])("%s", async (_, holds, numRuns, leastShare) => {
  let compared = 0;
  const property = fc.property(fc.noShrink(fc.noBias(fc.nat())), (seed) => {
    compared += Number(holds(seed));
  });
  await fc.assert(property, { seed: 1, numRuns });
  expect(compared / numRuns).toBeGreaterThanOrEqual(leastShare);
});
