import type { Context } from "./solver.ts";

/** Fills the first `count` rows of `points` uniformly from the box. */
export function sampleUniformly({ space, random }: Context, points: Float64Array, count = 1): void {
  const { dimension, lower, width } = space;
  for (let at = 0; at < count * dimension; ) {
    for (let i = 0; i < dimension; i++) points[at++] = lower[i] + width[i] * random.uniform();
  }
}
