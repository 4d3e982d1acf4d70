import { InputError } from "../../model/input-error.ts";
import type { Cec2013Spec } from "../../model/spec.ts";
import type { Evaluator } from "../evaluator.ts";
import { CEC2013_DIMENSIONS, CEC2013_FUNCTIONS } from "./catalogue.ts";
import { costOf } from "./cost.ts";
import { bindFunction } from "./kernel.ts";

export { CEC2013_BOUND, CEC2013_DIMENSIONS, CEC2013_FUNCTIONS } from "./catalogue.ts";

/** A black box, as in the competition. With `centered` it computes F(x + o), whose optimum is at the origin. */
export function createCec2013(spec: Cec2013Spec): Evaluator {
  const { function: n, dimension, centered = false } = spec;
  const described = CEC2013_FUNCTIONS[n - 1];
  if (!described) {
    throw new InputError("invalid-request", "/problem/function", `CEC2013 has functions 1 to 28, not ${n}.`);
  }
  if (!CEC2013_DIMENSIONS.includes(dimension)) {
    const message = `CEC2013 has dimensions ${CEC2013_DIMENSIONS.join(", ")}, not ${dimension}.`;
    throw new InputError("invalid-request", "/problem/dimension", message);
  }
  return {
    constraints: [],
    leastSquares: null,
    cost: { value: costOf(n, dimension), gradient: 0, gaussNewton: 0 },
    evaluate: bindFunction(n, dimension, centered, described.optimum),
  };
}
