// Descents on quadratic models, for a black box whose evaluations are too few to spend on gradients.
import { type Candidate, copyCandidate, unevaluated } from "../../candidate.ts";
import { drawRegion, regionAround } from "../../regions.ts";
import type { Part } from "../../schedule/part.ts";
import type { Context } from "../../solver.ts";
import { type Region, regionBetween } from "../../space.ts";
import { affordsModels } from "../../surrogate/affordability.ts";
import { hear, type ModelDescent, outcomeOf, propose, roundWork, startModelDescent } from "./search.ts";

/** With more evaluations for each variable, descents by differences finish too, for a hundredth of the work. */
const SCARCE_PER_VARIABLE = 200;
/** With fewer left, the nearest minimum is the best that can be had among ripples. */
const RIPPLES_PER_VARIABLE = 30;
/** In widths of the region: how far from a given point its first neighbours are drawn. */
const NEIGHBOURHOOD = 0.1;
/** With one other descent and one global search, this many are evidence enough of convergence, if they all agree. */
const CONFIRMING_DESCENTS = 8;
/** A descent has use for this many points at a time for each variable. A larger batch is shared among several. */
const USEFUL_POINTS_PER_VARIABLE = 3;
const MOST_SIDE_BY_SIDE = 8;

/** Descents that advance together, so that one batch serves them all. */
interface Descents {
  descents: ModelDescent[];
  /** The fewest points that each asks for at a time. */
  leastPoints: number;
  /** How many points of the open batch each has asked for. */
  asked: number[];
}

function suitsModels(context: Context): boolean {
  return affordsModels(context, roundWork(context.space.dimension));
}

/** Whether the evaluations are so few that a model should choose each of them. */
export function isScarce(context: Context): boolean {
  return context.budget <= SCARCE_PER_VARIABLE * context.space.dimension && suitsModels(context);
}

/** Whether models take the place of descents by differences, whose line searches would leave a batch idle. */
export function prefersModels(context: Context): boolean {
  return context.batchSize > 1 ? suitsModels(context) : isScarce(context);
}

function neighbourhoodOf(context: Context, { x }: Candidate): Region {
  const { lower, upper, width } = regionAround(context, x);
  return regionBetween(
    x.map((value, i) => Math.max(lower[i], value - NEIGHBOURHOOD * width[i])),
    x.map((value, i) => Math.min(upper[i], value + NEIGHBOURHOOD * width[i])),
  );
}

/** From the given points, and from fresh ones for the rest. */
function startDescents(context: Context, count: number, starts: readonly Candidate[]): Descents {
  const { space, best, wantsMinima, budget, evaluations } = context;
  const toBeat = best && !wantsMinima ? best.value : Number.POSITIVE_INFINITY;
  const canSearchRipples = isScarce(context) && budget - evaluations >= RIPPLES_PER_VARIABLE * space.dimension;
  const descents = Array.from({ length: count }, (_, k) => {
    if (starts[k])
      return startModelDescent(neighbourhoodOf(context, starts[k]), copyCandidate(starts[k]), toBeat, false);
    const region = drawRegion(context);
    return startModelDescent(region, unevaluated(region.lower), toBeat, canSearchRipples && !wantsMinima);
  });
  return { descents, leastPoints: 1, asked: [] };
}

const sideBySide: Pick<Part<Descents>, "role" | "polishesItself" | "ask" | "tell"> = {
  role: "search",
  polishesItself: true,

  ask(state, context, batch) {
    const each = Math.max(state.leastPoints, Math.floor(context.batchSize / state.descents.length));
    const proposals = state.descents.map((descent) => propose(descent, context, each));
    for (const [k, descent] of state.descents.entries())
      if (proposals[k].length === 0) context.keep(outcomeOf(descent));
    state.descents = state.descents.filter((_, k) => proposals[k].length > 0);
    state.asked = proposals.map(({ length }) => length).filter((length) => length > 0);
    const points = proposals.flat();
    if (points.length === 0) return false;
    const rows = batch.askValues("ipm", points.length);
    batch.origin = "placed";
    for (const [k, x] of points.entries()) rows.set(x, k * x.length);
    return true;
  },

  tell({ descents, asked }, _context, batch) {
    const answers = Array.from({ length: batch.count }, (_, k) => batch.candidate(k));
    for (const [k, descent] of descents.entries()) hear(descent, answers.splice(0, asked[k]));
  },
};

/** From each of the caller's points, and then from fresh ones. */
export const modelDescents: Part<Descents> = {
  ...sideBySide,
  weight: 1,
  start(context, { count, starts }) {
    const useful = USEFUL_POINTS_PER_VARIABLE * context.space.dimension;
    const together = Math.max(1, Math.min(MOST_SIDE_BY_SIDE, Math.floor(context.batchSize / useful)));
    return startDescents(context, together, starts.slice(count * together));
  },
};

/** A run that ends at convergence needs many restarts to agree. One after another, they would take many round trips. */
export const confirmingDescents: Part<Descents> = {
  ...sideBySide,
  weight: 1,
  wait: 10,
  start: (context) =>
    context.stopsWhenConverged && suitsModels(context)
      ? { ...startDescents(context, CONFIRMING_DESCENTS, []), leastPoints: context.space.dimension + 1 }
      : null,
};
