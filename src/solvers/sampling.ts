import { pow } from "../math/elementary.ts";
import type { Context } from "./solver.ts";

/** Fills the first `count` rows of `points` uniformly from the box. */
export function sampleUniformly({ space, random }: Context, points: Float64Array, count = 1): void {
  const { dimension, lower, width } = space;
  for (let at = 0; at < count * dimension; ) {
    for (let i = 0; i < dimension; i++) points[at++] = lower[i] + width[i] * random.uniform();
  }
}

export function randomPoint(context: Context): Float64Array {
  const x = new Float64Array(context.space.dimension);
  sampleUniformly(context, x);
  return x;
}

export function logUniform({ random }: Context, least: number, most: number): number {
  return least * pow(most / least, random.uniform());
}
