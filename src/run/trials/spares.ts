// Points for the machines that a solver's request would leave idle.
import { logUniform, randomPoint } from "../../solvers/regions.ts";
import type { Context } from "../../solvers/solver.ts";
import { sizesAt } from "../../solvers/space.ts";

/** How much further along the solver's step a spare may go, or how much less far. */
const STRETCH = 4;
/** In each variable's size: how far spares lie from the best point where the solver's own step is too short to go by. */
const SHORTEST_STEP = 1e-4;
const OWN_STEP = { least: 1e-3, most: 0.3 };

/**
 * A longer or shorter version of the step from the best point to the one that was asked for, or a point beside that step.
 * Each further `attempt` follows one that gave nothing new, and is more likely to be drawn from anywhere.
 */
export function drawSpare({ space, random, best }: Context, asked: Float64Array, attempt: number): Float64Array {
  if (!best || random.below(1 + attempt) > 1) return randomPoint(random, space.box);
  const sizes = sizesAt(space, best.x);
  const step = asked.map((x, i) => (x - best.x[i]) / sizes[i]);
  const length = Math.sqrt(step.reduce((sum, move) => sum + move * move, 0) / step.length);
  const isAlongStep = length > SHORTEST_STEP && attempt === 0 && random.below(2) === 0;
  const stretch = logUniform(random, 1 / STRETCH, STRETCH);
  const spread = length > SHORTEST_STEP ? length / STRETCH : logUniform(random, OWN_STEP.least, OWN_STEP.most);
  return best.x.map((x, i) => x + sizes[i] * (isAlongStep ? stretch * step[i] : step[i] + spread * random.normal()));
}
