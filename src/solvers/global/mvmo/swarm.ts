// MVMO-SH (Rueda and Erlich, CEC2013): a swarm of particles, each with an archive of its own to map from.
import { log } from "../../../math/elementary.ts";
import { type Batch, MAX_BATCH } from "../../batch.ts";
import { type Candidate, unevaluated } from "../../candidate.ts";
import { sampleUniformly } from "../../regions.ts";
import type { Context } from "../../solver.ts";
import type { Region, Space } from "../../space.ts";
import { chaseShape, drawMapped, MAPPING_WORK, type MappingSettings, scalingAt } from "./mapping.ts";
import {
  createParticles,
  measure,
  type Particles,
  particleLimit,
  rankParticles,
  remember,
  rememberCandidate,
} from "./particles.ts";

export interface SwarmSettings extends MappingSettings {
  /** Null for 15·D, or fewer where the budget is small. Memory may allow fewer still. */
  population: number | null;
  archiveSize: number;
}

export interface Swarm {
  settings: SwarmSettings;
  particles: Particles;
  /** The particles, best first as of the start of the generation. */
  order: number[];
  /** The rank of the next particle to have a child. */
  next: number;
  /** For each particle, the coordinate that it is sure to redraw next. */
  cursors: Uint16Array;
  region: Region;
  /** The ticks of the clock that it is paced to. */
  length: number;
  best: Candidate;
}

export const SWARM_DEFAULTS: SwarmSettings = {
  population: null,
  archiveSize: 5,
  initialScaling: 1,
  finalScaling: 25,
  initialShape: 1,
  shapeStep: 0.05,
};

/** By default each particle has at least this many children for each coordinate. */
const CHILDREN_PER_COORDINATE = 20;
const FEWEST_PARTICLES = 4;
const PARTICLES_PER_VARIABLE = 15;
/** The share of the particles that are good, at the start and at the end. */
const GOOD_SHARE = { first: 0.7, last: 0.2 };
/** From a bound nearly every β may lead outside, so after this many tries the coordinate is clamped. */
const CROSSING_TRIES = 8;
/** β is drawn from [-1, 1] at first, and from nearly [0, 2] at the end, so crossings come to lean towards the best. */
const SHIFT_DECAY = 0.99;
/** The work for each child, for each coordinate that is copied, and for each pair of points in a large archive. */
const WORK = { point: 100, coordinate: 6, pair: 0.4 };
/** The same with the redrawn coordinates included, rounded up. */
const OVERHEAD = { point: 400, coordinate: 40 };
const moments = new Float64Array(2);

/** Finding an archive's distinct values takes the square of its size. */
function redrawWork(archiveSize: number): number {
  const usual = SWARM_DEFAULTS.archiveSize;
  return MAPPING_WORK + WORK.pair * Math.max(0, archiveSize * archiveSize - usual * usual);
}

/** The most work that the swarm averages for one evaluation. */
export function swarmOverhead({ dimension }: Space, archiveSize = SWARM_DEFAULTS.archiveSize): number {
  return ((OVERHEAD.point + OVERHEAD.coordinate * dimension) * redrawWork(archiveSize)) / MAPPING_WORK;
}

/** `seeds` are evaluated points of the region, best first, perhaps none. */
export function startSwarm(
  region: Region,
  settings: SwarmSettings,
  seeds: readonly Candidate[],
  length: number,
): Swarm {
  const dimension = region.width.length;
  const affordable = Math.max(FEWEST_PARTICLES, Math.floor(length / (CHILDREN_PER_COORDINATE * dimension)));
  const wanted = settings.population ?? Math.min(PARTICLES_PER_VARIABLE * dimension, affordable);
  const count = Math.min(wanted, particleLimit(dimension, settings.archiveSize));
  const particles = createParticles(count, dimension, settings.archiveSize, settings.initialShape);
  for (const [p, seed] of seeds.slice(0, count).entries()) rememberCandidate(particles, p, seed);
  const order = Array.from({ length: count }, (_, p) => p);
  const cursors = Uint16Array.from(order, (p) => p % dimension);
  return { settings, particles, order, next: 0, cursors, region, length, best: unevaluated(region.lower) };
}

export const swarm = {
  ask(state: Swarm, context: Context, batch: Batch, spent: number): boolean {
    const { particles, order, next, length } = state;
    if (spent >= length) {
      context.keep({ ...state.best, standing: "passing" });
      return false;
    }
    const { dimension } = particles;
    if (next === 0) context.spend(rankParticles(particles, order));
    const progress = spent / length;
    const good = Math.ceil((GOOD_SHARE.first + (GOOD_SHARE.last - GOOD_SHARE.first) * progress) * order.length);
    const canCross = particles.filled[order[good - 1]] > 0;
    const count = Math.min(MAX_BATCH, order.length - next);
    const points = batch.askValues("mvmo", count);
    let redrawn = 0;
    for (let k = 0; k < count; k++) {
      const p = order[next + k];
      const row = k * dimension;
      if (particles.filled[p] === 0) {
        sampleUniformly(context.random, state.region, points.subarray(row));
        continue;
      }
      const crossed = next + k >= good && canCross;
      const best = p * particles.archiveSize * dimension;
      if (crossed) crossGoodParticles(state, context, good, progress, points, row);
      else for (let i = 0; i < dimension; i++) points[row + i] = particles.points[best + i];
      redrawn += redraw(state, context, p, crossed, progress, points, row);
    }
    context.spend(count * (WORK.point + WORK.coordinate * dimension) + redrawn * redrawWork(particles.archiveSize));
    return true;
  },

  tell(state: Swarm, _context: Context, batch: Batch): void {
    const { count, points, values, infeasibilities } = batch;
    state.best = batch.bestOf(state.best);
    const { particles, order, next } = state;
    for (let k = 0; k < count; k++) {
      remember(particles, order[next + k], points, k * particles.dimension, values[k], infeasibilities[k]);
    }
    state.next = (next + count) % order.length;
  },
};

/** The parent of a particle that is not good: a random good one + β·(the best - the last good one). */
function crossGoodParticles(
  { particles, order, region }: Swarm,
  { random }: Context,
  good: number,
  progress: number,
  points: Float64Array,
  row: number,
): void {
  const { lower, upper } = region;
  const { dimension } = particles;
  const stride = particles.archiveSize * dimension;
  const base = order[random.below(good)] * stride;
  const best = order[0] * stride;
  const last = order[good - 1] * stride;
  const shift = 1 - SHIFT_DECAY * progress * progress;
  const beta = 2 * random.uniform() - shift;
  for (let i = 0; i < dimension; i++) {
    const start = particles.points[base + i];
    const difference = particles.points[best + i] - particles.points[last + i];
    let x = start + beta * difference;
    for (let tries = 0; tries < CROSSING_TRIES && (x < lower[i] || x > upper[i]); tries++) {
      x = start + (2 * random.uniform() - shift) * difference;
    }
    points[row + i] = Math.max(lower[i], Math.min(upper[i], x));
  }
}

/** Redraws m coordinates of the parent in `points`, and returns m. A crossed parent is its own mean. */
function redraw(
  { particles, settings, cursors, region }: Swarm,
  { random }: Context,
  p: number,
  crossed: boolean,
  progress: number,
  points: Float64Array,
  row: number,
): number {
  const { lower, width } = region;
  const { dimension, shapes, chasers } = particles;
  const count = 1 + random.below(1 + Math.round((dimension >> 1) * (1 - progress)));
  const scaling = scalingAt(settings, progress);
  cursors[p] = (cursors[p] + 1) % dimension;
  for (let k = 0; k < count; k++) {
    const i = k === 0 ? cursors[p] : random.below(dimension);
    const at = p * dimension + i;
    measure(particles, p, i, moments);
    const variance = moments[1] / (width[i] * width[i]);
    if (variance > 0) shapes[at] = -log(variance);
    let drawn: number;
    if (shapes[at] === 0) drawn = random.uniform();
    else {
      chasers[at] = chaseShape(chasers[at], shapes[at], settings.shapeStep, random.uniform());
      const mean = ((crossed ? points[row + i] : moments[0]) - lower[i]) / width[i];
      const factor = scaling * (1 + random.uniform());
      drawn = drawMapped(random, mean, factor * shapes[at], factor * chasers[at]);
    }
    points[row + i] = lower[i] + width[i] * drawn;
  }
  return count;
}
