// L-SHADE (Tanabe and Fukunaga, 2014): differential evolution that learns F and CR from its successes, while its
// population shrinks linearly over the budget.
import { type Batch, MAX_BATCH } from "../../batch.ts";
import { beats, type Candidate, unevaluated } from "../../candidate.ts";
import type { Standing } from "../../minimum.ts";
import { type Site, sampleUniformly } from "../../regions.ts";
import type { Context } from "../../solver.ts";
import { closeGeneration, createHistory, drawCrossover, drawScale, type History, recordSuccess } from "./history.ts";
import { archiveMember, createPopulation, type Population, setMember, shrinkAndRank } from "./population.ts";

export interface EvolutionSettings {
  /** N^init; null for 18·D, or fewer where the budget is small. */
  population: number | null;
  /** H */
  historySize: number;
  /** p */
  eliteShare: number;
  /** r^arc */
  archiveRate: number;
  /** The most bytes that members and archive may take. */
  memory: number;
}

export interface Evolution extends Site {
  settings: EvolutionSettings;
  population: Population;
  history: History;
  /** F and CR of each trial in the open batch. */
  scales: Float64Array;
  crossovers: Float64Array;
  /** The next member to have a trial. */
  next: number;
  /** Generations since a member last improved. */
  idle: number;
  initialSize: number;
  /** The ticks of the clock that it is paced to, and the share of them that has passed once the open batch is told. */
  length: number;
  progress: number;
  best: Candidate;
  /** Null until it has ended. */
  ending: Standing | null;
}

export const EVOLUTION_DEFAULTS: EvolutionSettings = {
  population: null,
  historySize: 6,
  eliteShare: 0.11,
  archiveRate: 2.6,
  memory: 2.4e6,
};

/** N^min: the mutation needs four members. */
const FINAL_SIZE = 4;
/** Members whose scores differ by this share of their size differ by rounding alone. */
const ROUNDING = 1e-14;
/** The search also ends after this many generations without a success. */
const LONGEST_IDLE = 500;
const MEMBERS_PER_VARIABLE = 18;
/** How often an integer on which two members agree is moved by 1. */
const INTEGER_STEP_RATE = 0.2;
/** A gain that could overflow a sum, or that has no size, is given a weight that any real gain outweighs. */
const GAIN = { most: 1e300, nominal: 1e-300 };
const TRIAL_WORK = { point: 250, coordinate: 22 };

/** The work for each trial. */
export function evolutionWork(dimension: number): number {
  return TRIAL_WORK.point + TRIAL_WORK.coordinate * dimension;
}

/** `seeds` are evaluated points, best first, perhaps none. */
export function startEvolution(
  { region, independent }: Site,
  settings: EvolutionSettings,
  seeds: readonly Candidate[],
  length: number,
): Evolution {
  const { archiveRate, historySize, memory } = settings;
  const dimension = region.width.length;
  // On a small budget, generations are worth more than members.
  const wanted = settings.population ?? Math.min(MEMBERS_PER_VARIABLE * dimension, Math.round(Math.sqrt(length)));
  const size = Math.max(FINAL_SIZE, Math.min(wanted, Math.floor(memory / (8 * dimension * (1 + archiveRate)))));
  const population = createPopulation(dimension, size, archiveRate);
  for (const { x, value, infeasibility } of seeds.slice(0, size >> 1)) {
    setMember(population, population.filled++, x, 0, value, infeasibility);
  }
  return {
    region,
    independent: independent && seeds.length === 0,
    settings,
    population,
    history: createHistory(historySize),
    scales: new Float64Array(Math.min(size, MAX_BATCH)),
    crossovers: new Float64Array(Math.min(size, MAX_BATCH)),
    next: 0,
    idle: 0,
    initialSize: size,
    length,
    progress: 0,
    best: unevaluated(region.lower),
    ending: null,
  };
}

export const evolution = {
  ask(state: Evolution, context: Context, batch: Batch, spent: number): boolean {
    if (state.ending || spent >= state.length) {
      context.keep({ ...state.best, standing: state.ending ?? "passing", independent: state.independent });
      return false;
    }
    const { dimension, size, filled } = state.population;
    const count = Math.min(MAX_BATCH, size - (filled < size ? filled : state.next));
    const points = batch.askValues("l-shade", count);
    state.progress = Math.min(1, (spent + count) / state.length);
    if (filled < size) sampleUniformly(context.random, state.region, points, count);
    else for (let k = 0; k < count; k++) drawTrial(state, context, k, points);
    context.spend(count * evolutionWork(dimension));
    return true;
  },

  tell(state: Evolution, context: Context, batch: Batch): void {
    const { population } = state;
    const { count, points, values, infeasibilities } = batch;
    state.best = batch.bestOf(state.best);
    if (population.filled < population.size) {
      for (let k = 0; k < count; k++) {
        setMember(population, population.filled++, points, k * population.dimension, values[k], infeasibilities[k]);
      }
      if (population.filled === population.size) shrinkAndRank(population, population.size);
      return;
    }
    for (let k = 0; k < count; k++) select(state, context, batch, k);
    state.next = (state.next + count) % population.size;
    if (state.next === 0) endGeneration(state);
  },
};

/** Writes trial k of the batch: current-to-pbest/1 mutation, then binomial crossover. */
function drawTrial(state: Evolution, { space, random }: Context, k: number, trials: Float64Array): void {
  const { history, population, settings } = state;
  const { dimension, size, points, order, archive, archived } = population;
  const { lower, upper } = state.region;
  const slot = random.below(history.scales.length);
  const scale = drawScale(history, slot, random);
  const crossover = drawCrossover(history, slot, random);
  state.scales[k] = scale;
  state.crossovers[k] = crossover;

  const member = state.next + k;
  const elite = order[random.below(Math.max(2, Math.round(settings.eliteShare * size)))] * dimension;
  const first = (member + 1 + random.below(size - 1)) % size;
  let second = member;
  while (second === member || second === first) second = random.below(size + archived);
  const secondPoints = second < size ? points : archive;
  const secondRow = (second < size ? second : second - size) * dimension;
  const forced = random.below(dimension); // j_rand
  for (let i = 0; i < dimension; i++) {
    const x = points[member * dimension + i];
    let u = x;
    if (i === forced || random.uniform() < crossover) {
      // v = x + F(x_pbest - x) + F(x_r1 - x_r2)
      u += scale * (points[elite + i] - x + (points[first * dimension + i] - secondPoints[secondRow + i]));
      // Past a bound, v is halfway from x to that bound.
      if (u < lower[i]) u = (lower[i] + x) / 2;
      else if (u > upper[i]) u = (upper[i] + x) / 2;
    }
    trials[k * dimension + i] = u;
  }
  // Members that agree on an integer have no difference left to move it by.
  if (space.integer[forced] && points[first * dimension + forced] === secondPoints[secondRow + forced]) {
    if (random.uniform() < INTEGER_STEP_RATE) trials[k * dimension + forced] += random.below(2) * 2 - 1;
  }
}

/** A trial replaces its parent unless it is worse, so that members drift across a plateau. */
function select(state: Evolution, { random }: Context, { points, values, infeasibilities }: Batch, k: number): void {
  const { population } = state;
  const member = state.next + k;
  const value = population.values[member];
  const infeasibility = population.infeasibilities[member];
  if (beats(value, infeasibility, values[k], infeasibilities[k])) return;
  if (beats(values[k], infeasibilities[k], value, infeasibility)) {
    // Δf, which has no meaning beside a fall in infeasibility or from a failed point: those count alike.
    const gain = infeasibility === infeasibilities[k] ? value - values[k] : 0;
    recordSuccess(
      state.history,
      state.scales[k],
      state.crossovers[k],
      gain > 0 && gain < GAIN.most ? gain : GAIN.nominal,
    );
    archiveMember(population, member, random);
    state.idle = 0;
  }
  setMember(population, member, points, k * population.dimension, values[k], infeasibilities[k]);
}

function endGeneration(state: Evolution): void {
  const { population, initialSize, progress } = state;
  closeGeneration(state.history);
  // N = round(N^init + (N^min - N^init) · NFE/MAX_NFE)
  shrinkAndRank(population, Math.round(initialSize + (FINAL_SIZE - initialSize) * progress));

  const { order, values, infeasibilities } = population;
  const best = order[0];
  const worst = order[order.length - 1];
  const level = infeasibilities[best] === infeasibilities[worst];
  const converged = level && values[worst] - values[best] <= ROUNDING * Math.abs(values[best]);
  if (converged || ++state.idle > LONGEST_IDLE) state.ending = converged ? "settled" : "passing";
}
