import { sampleUniformly } from "./sampling.ts";
import type { Algorithm } from "./solver.ts";

/** Holds an algorithm's place until it is written. */
export const randomSearch: Algorithm<null> = {
  summary: "Uniform random search.",
  options: {},
  firstPhase: "random",
  overhead: (space) => 10 * space.dimension,
  create: () => null,
  ask(_state, context, batch) {
    sampleUniformly(context, batch.askValues("random", 16), 16);
    context.spend(160 * context.space.dimension);
    return true;
  },
  tell() {},
};
