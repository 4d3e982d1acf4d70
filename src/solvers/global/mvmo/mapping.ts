// Mean-variance mapping, on [0, 1]: Equations 6 to 11 and Algorithm 5.
import { exp } from "../../../math/elementary.ts";
import type { Random } from "../../../math/random.ts";

/** Table 1's settings of the mapping. */
export interface MappingSettings {
  /** f_s* at the start and at the end. */
  initialScaling: number;
  finalScaling: number;
  /** The first d_i, and Δd0. */
  initialShape: number;
  shapeStep: number;
}

/** The work of redrawing one coordinate. */
export const MAPPING_WORK = 110;

/** Past this, e^-x is lost beside numbers of the order of 1. */
const NEGLIGIBLE_EXPONENT = 40;

/** e^-x. Late in a search most calls have a large x, and skip the exponential. */
function decay(x: number): number {
  return x > NEGLIGIBLE_EXPONENT ? 0 : exp(-x);
}

/** Equations 6 and 7: bends a uniform number towards the mean, more so the larger the shapes are. */
export function mapUniform(mean: number, s1: number, s2: number, uniform: number): number {
  const hx = mean * (1 - decay(uniform * s1)) + (1 - mean) * decay((1 - uniform) * s2);
  const h0 = (1 - mean) * decay(s2);
  const h1 = 1 - mean * decay(s1);
  return hx + (1 - h1 + h0) * uniform - h0;
}

/** Equation 10: f_s*, where `progress` is j/j_f. */
export function scalingAt({ initialScaling, finalScaling }: MappingSettings, progress: number): number {
  return initialScaling + progress * progress * (finalScaling - initialScaling);
}

/** Algorithm 5 and Equation 11: d takes one random step towards s. */
export function chaseShape(d: number, s: number, shapeStep: number, uniform: number): number {
  const factor = 1 + shapeStep + 2 * shapeStep * (uniform - 0.5);
  return s > d ? d * factor : d / factor;
}

/** Draws a coordinate, with the two shapes on random sides of the mean as in Algorithm 5. */
export function drawMapped(random: Random, mean: number, s: number, d: number): number {
  return random.uniform() < 0.5 ? mapUniform(mean, s, d, random.uniform()) : mapUniform(mean, d, s, random.uniform());
}
