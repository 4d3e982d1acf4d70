// Where a search works, and so at what scale. Where the bounds are snug, that is the whole box. A loose variable gets
// a range of its own for each search: drawn across the orders of magnitude, or learned from the points found so far.
import { pow } from "../math/elementary.ts";
import type { Random } from "../math/random.ts";
import type { Context } from "./solver.ts";
import { type Region, regionBetween, type Space } from "./space.ts";

/** The magnitudes that are drawn, in units, and how often. Most problems are written in units that suit them. */
const MAGNITUDES = [
  { share: 0.5, least: 1, most: 1e2 },
  { share: 0.15, least: 1e-4, most: 1 },
  { share: 0.05, least: 1e-14, most: 1e-4 },
  { share: 0.2, least: 1e2, most: 1e12 },
];
/** How often all loose variables share one magnitude, as coordinates or amounts of one kind do. */
const ALIKE_SHARE = 0.6;
/** A large formula affords few descents, so this share of its regions have the likeliest magnitude, 1. */
const UNIT_SHARE = 0.8;
/** How often a global search keeps to the scale of what has been found. */
const LEARNED_SHARE = 0.7;
/** A point beyond this share of a bounded range shows that the range is of the right scale after all. */
const FITTING_SHARE = 0.01;
/** The best minima whose spread gives a scale. */
const SPREAD_MINIMA = 8;
/** A learned range is up to this many times what has been seen, so that it can grow. */
const LARGEST_MARGIN = 4;
/** An integer's range holds at least its neighbours. */
const LEAST_INTEGER_REACH = 2;

export function logUniform(random: Random, least: number, most: number): number {
  return least * pow(most / least, random.uniform());
}

/** Fills the first `count` rows of `points` uniformly from the region. */
export function sampleUniformly(random: Random, { lower, width }: Region, points: Float64Array, count = 1): void {
  for (let at = 0; at < count * lower.length; ) {
    for (let i = 0; i < lower.length; i++) points[at++] = lower[i] + width[i] * random.uniform();
  }
}

export function randomPoint(random: Random, region: Region): Float64Array {
  const x = new Float64Array(region.lower.length);
  sampleUniformly(random, region, x);
  return x;
}

/** The box, with each loose variable kept within its reach of the centre. */
function narrowed(space: Space, centre: Float64Array, reaches: Float64Array): Region {
  const { implied } = space;
  const lower = space.box.lower.slice();
  const upper = space.box.upper.slice();
  for (let i = 0; i < space.dimension; i++) {
    if (!space.loose[i]) continue;
    // The range must stay wide enough for doubles to resolve steps within it.
    const least = space.integer[i] ? LEAST_INTEGER_REACH : 1e-9 * Math.abs(centre[i]);
    const reach = Math.max(reaches[i], least);
    const inside = Math.max(implied.lower[i], Math.min(implied.upper[i], centre[i]));
    lower[i] = Math.max(implied.lower[i], inside - reach);
    upper[i] = Math.min(implied.upper[i], inside + reach);
  }
  return regionBetween(lower, upper);
}

/** In units. Null stands for the whole box. */
function drawMagnitude(random: Random): number | null {
  let left = random.uniform();
  for (const { share, least, most } of MAGNITUDES) {
    left -= share;
    if (left < 0) return logUniform(random, least, most);
  }
  return null;
}

/** A region that owes nothing to what has been found. */
export function drawRegion({ space, random }: Context): Region {
  if (!space.loose.includes(1)) return space.box;
  if (space.sparseOnly && random.uniform() < UNIT_SHARE) return narrowed(space, space.anchor, space.unit);
  const areAlike = random.uniform() < ALIKE_SHARE;
  const common = drawMagnitude(random);
  const reaches = space.unit.map((unit, i) => {
    const magnitude = areAlike ? common : drawMagnitude(random);
    return magnitude === null ? space.box.width[i] : magnitude * unit;
  });
  return narrowed(space, space.anchor, reaches);
}

/** A region around x, as wide as the best minima lie apart, or as x is large, or a few units. */
export function regionAround({ space, random, minima }: Context, x: Float64Array): Region {
  const { loose, unit, anchor } = space;
  if (!loose.includes(1)) return space.box;
  const spreadOf = (i: number): number =>
    Math.max(0, ...minima.slice(0, SPREAD_MINIMA).map((minimum) => Math.abs(minimum.x[i] - x[i])));
  const magnitudeOf = (i: number): number => {
    const magnitude = Math.abs(x[i] - anchor[i]);
    const range = space.implied.width[i];
    return magnitude > FITTING_SHARE * range ? range : magnitude;
  };
  const units = logUniform(random, MAGNITUDES[0].least, MAGNITUDES[0].most);
  const sources = [spreadOf, spreadOf, magnitudeOf, magnitudeOf, (i: number): number => units * unit[i]];
  const source = sources[random.below(sources.length)];
  const seen = unit.map((size, i) => (loose[i] ? source(i) / size : 0));
  // A variable that happens to be near 0, or alike in all minima, is lent the scale of the others.
  const typical = seen.reduce((sum, size) => sum + size) / loose.reduce((count, flag) => count + flag) || 1;
  const areAlike = random.uniform() < ALIKE_SHARE;
  const margin = logUniform(random, 1, LARGEST_MARGIN);
  const reaches = seen.map((size, i) => margin * unit[i] * (areAlike ? Math.max(size, typical) : size || typical));
  return narrowed(space, x, reaches);
}

export interface Site {
  region: Region;
  /** The region does not depend on what has been found, so a search from a random point of it is an independent one. */
  independent: boolean;
}

/** The region for a global search from a random point. */
export function chooseSite(context: Context): Site {
  const { space, random, best } = context;
  const learns = best !== null && space.loose.includes(1) && random.uniform() < LEARNED_SHARE;
  return { region: learns ? regionAround(context, best.x) : drawRegion(context), independent: !learns };
}

/**
 * The site and the length of a search that is paced to the budget. Where the scale is in doubt, the first takes the whole
 * box, and each leaves half of what is left for another.
 */
export function choosePacedSite(context: Context, count: number, left: number): Site & { length: number } {
  const { box, loose } = context.space;
  const site = count === 0 ? { region: box, independent: true } : chooseSite(context);
  return { ...site, length: loose.includes(1) ? left / 2 : left };
}
