// The IPM phase: descents from many starts. Where gradients are exact it is also a walk from minimum to minimum
// (monotonic basin hopping), begun afresh whenever its hops have ceased to pay.
import type { Batch } from "../batch.ts";
import { beats, type Candidate, compareScores, copyCandidate, isBetter, NO_SCORE, type Score } from "../candidate.ts";
import type { LocalSearch } from "../ipm/index.ts";
import type { Context, Space } from "../solver.ts";
import { type Descent, descent, startDescent } from "./descent.ts";
import { drawFreshPoints, HOPS, hopFrom, screenedShare } from "./starting-points.ts";

const KEPT_MINIMA = 15;
const HOP_PATIENCE = 5;
/** In widths of the box. The lowest of several hops is often one that has not left the walker's basin. */
const LEAST_SCREENED_HOP = 0.1;
const CONFIRMATIONS = 10;
const MANY_CONFIRMATIONS = 150;
const DOUBT_WORK_SHARE = 0.02;
const FRESH = -1;
const GIVEN = -2;
const POLISH = -3;

export interface Multistart {
  /** The clock reading at which a descent is cut off. */
  until: number;
  /** Points to descend from before any other. */
  queue: Candidate[];
  active: Descent | null;
  /** A rough search that has ended. Allocating one costs as much as a short descent. */
  spare: LocalSearch | null;
  /** What began the active descent: an index into HOPS, FRESH, GIVEN or POLISH. */
  origin: number;
  /** Local minima of distinct values, best first. */
  minima: Candidate[];
  /** The score of the best point when it was last polished. */
  polished: Score;
  walker: Candidate | null;
  /** The walk began at the best minimum, so ending there confirms nothing. */
  revisiting: boolean;
  /** Descents since the walker last improved. */
  failures: number;
  /** For each kind of hop, a fading count of its successes. */
  credit: number[];
  /** Fresh starts and whole walks that have ended at the best minimum, and the work share when it was found. */
  confirmations: number;
  foundAt: number;
}

export function createMultistart(starts: readonly Candidate[]): Multistart {
  return {
    until: 0,
    queue: starts.map(copyCandidate),
    active: null,
    spare: null,
    origin: FRESH,
    minima: [],
    polished: { ...NO_SCORE },
    walker: null,
    revisiting: false,
    failures: 0,
    credit: HOPS.map(() => 0),
    confirmations: 0,
    foundAt: 0,
  };
}

/** Better by more than two descents into one minimum would differ. */
export function isClearlyBetter(a: Score, b: Score): boolean {
  if (a.infeasibility > 0 || b.infeasibility > 0) return a.infeasibility < b.infeasibility * (1 - 1e-3);
  return a.value < b.value - 1e-10 * Math.abs(b.value);
}

/** Near a value of 0, or on a kink, two descents into one minimum agree in x far better than in value. */
function isBetterMinimum({ width }: Space, a: Candidate, b: Candidate): boolean {
  if (!isClearlyBetter(a, b)) return false;
  const apart = (x: number, i: number): boolean =>
    Math.abs(x - b.x[i]) > 1e-5 * Math.min(width[i], Math.abs(x)) + 1e-15 * width[i];
  return a.infeasibility !== b.infeasibility || a.x.some(apart);
}

/** Independent searches keep ending at the best minimum, and a fair share of the work has found nothing better. */
export function isConfirmed({ confirmations, foundAt }: Multistart, { workShare }: Context): boolean {
  if (confirmations >= MANY_CONFIRMATIONS) return true;
  return confirmations >= CONFIRMATIONS && workShare > 2 * foundAt + DOUBT_WORK_SHARE;
}

/** Begins a descent, or draws the sample whose best point will begin one. */
export function beginDescent(state: Multistart, context: Context, batch: Batch): boolean {
  const { space, random } = context;
  const given = state.queue.shift();
  context.spend(1500 + 30 * space.dimension);
  if (given) launch(state, context, given, GIVEN);
  else if (state.walker && space.exactDerivatives && random.uniform() < 0.8) {
    const kind = chooseHop(state, context);
    if (random.uniform() < screenedShare(space)) {
      const count = 2 << random.below(4);
      const points = batch.askValues("ipm", count);
      for (let k = 0; k < count; k++)
        points.set(hopFrom(context, state.walker, kind, state.minima), k * space.dimension);
      context.spend(count * (300 + 20 * space.dimension));
      state.origin = kind;
      return true;
    }
    launch(state, context, hopFrom(context, state.walker, kind, state.minima), kind);
  } else {
    state.origin = FRESH;
    const count = space.exactDerivatives ? 1 << random.below(space.integer.includes(0) ? 6 : 2) : space.dimension + 1;
    drawFreshPoints(context, batch.askValues("ipm", count), count);
    context.spend(15 * count * space.dimension);
    return true;
  }
  return continueDescent(state, context, batch);
}

function chooseHop({ credit }: Multistart, { random }: Context): number {
  const total = credit.reduce((sum, value) => sum + value);
  if (total === 0 || random.uniform() < 0.5) return random.below(credit.length);
  let left = random.uniform() * total;
  let kind = 0;
  for (; kind < credit.length - 1 && left > credit[kind]; kind++) left -= credit[kind];
  return kind;
}

function launch(state: Multistart, context: Context, start: Candidate | Float64Array, origin: number): void {
  const { space } = context;
  const rival = space.exactDerivatives ? state.walker : state.minima[0];
  const toBeat = rival?.infeasibility === 0 ? rival.value : undefined;
  const maxIterations = space.exactDerivatives ? 100 + 10 * space.dimension : undefined;
  // Most hops are judged quickly, so that there can be many.
  const patience = origin >= 0 && context.random.uniform() < 0.8 ? HOP_PATIENCE : undefined;
  const ownSizeFirst = space.exactDerivatives && context.random.uniform() < 0.25;
  const settings = { until: state.until, precision: "rough", toBeat, patience, ownSizeFirst, maxIterations } as const;
  const loose = origin === GIVEN ? [] : chooseLoose(state, context, start);
  state.active = startDescent(context, start, settings, loose, state.spare);
  state.origin = origin;
}

/** The integers to relax: none, one that can make up for the hop, or many. */
function chooseLoose({ walker }: Multistart, { space, random }: Context, start: Candidate | Float64Array): number[] {
  if (!space.exactDerivatives || !space.integer.includes(1)) return [];
  const x = start instanceof Float64Array ? start : start.x;
  const unmoved = [...x.keys()].filter((i) => space.integer[i] && !(start === x && x[i] !== walker?.x[i]));
  const integers = unmoved.length > 0 ? unmoved : [...x.keys()].filter((i) => space.integer[i]);
  const draw = random.uniform();
  if (draw < 0.25) return [];
  if (draw < 0.75) return [integers[random.below(integers.length)]];
  return start === x ? integers.filter(() => random.uniform() < 0.5) : integers;
}

export function beginPolish(state: Multistart, context: Context, start: Candidate): void {
  state.active = startDescent(context, start, { until: state.until, firstStep: 0.01 });
  state.origin = POLISH;
}

/** Returns false once the active descent, and the polish that it may earn, have ended. */
export function continueDescent(state: Multistart, context: Context, batch: Batch): boolean {
  while (state.active) {
    if (descent.ask(state.active, context, batch)) return true;
    const { search } = state.active;
    state.active = null;
    if (search.settings.precision === "rough") state.spare = search;
    if (Number.isFinite(search.best.value)) endDescent(state, context, copyCandidate(search.best));
  }
  return false;
}

export function tellMultistart(state: Multistart, context: Context, batch: Batch): void {
  if (state.active) {
    descent.tell(state.active, context, batch);
    return;
  }
  const { values, infeasibilities, count, points } = batch;
  const { dimension, width } = context.space;
  const home = state.origin === FRESH ? null : state.walker;
  let best = -1;
  for (let k = 0; k < count; k++) {
    if (home?.x.every((x, i) => Math.abs(points[k * dimension + i] - x) < LEAST_SCREENED_HOP * width[i])) continue;
    if (best < 0 || beats(values[k], infeasibilities[k], values[best], infeasibilities[best])) best = k;
  }
  if (best >= 0 && Number.isFinite(values[best])) launch(state, context, batch.candidate(best), state.origin);
}

function endDescent(state: Multistart, context: Context, minimum: Candidate): void {
  const { origin, minima, walker } = state;
  const { space } = context;
  if (minima.length === 0 || isBetterMinimum(space, minimum, minima[0])) {
    state.confirmations = 0;
    state.foundAt = context.workShare;
  }
  keepMinimum(space, minima, minimum);
  const improved = !walker || isBetterMinimum(space, minimum, walker);
  if (improved || !isBetter(walker, minimum)) state.walker = minimum;
  if (origin === POLISH) {
    state.polished = minimum;
    return;
  }
  if (origin === FRESH && !improved && !isBetterMinimum(space, minima[0], minimum)) state.confirmations++;
  state.failures = improved ? 0 : state.failures + 1;
  if (improved && origin >= 0) state.credit = state.credit.map((value, kind) => 0.95 * value + Number(kind === origin));
  if (state.walker && state.failures > 10 + 8 * context.space.dimension) {
    if (!state.revisiting && !isBetterMinimum(space, minima[0], state.walker)) state.confirmations++;
    state.revisiting = context.random.uniform() < 0.25;
    state.walker = state.revisiting ? minima[0] : null;
    state.failures = 0;
  }
  const [best] = context.archive;
  if (minimum.infeasibility === 0 && !isClearlyBetter(best, minimum) && isClearlyBetter(minimum, state.polished)) {
    beginPolish(state, context, minimum);
  }
}

function keepMinimum(space: Space, minima: Candidate[], minimum: Candidate): void {
  const twin = minima.findIndex(
    (kept) => !isBetterMinimum(space, kept, minimum) && !isBetterMinimum(space, minimum, kept),
  );
  if (twin < 0) minima.push(minimum);
  else if (isBetter(minimum, minima[twin])) minima[twin] = minimum;
  minima.sort(compareScores).splice(KEPT_MINIMA);
}
