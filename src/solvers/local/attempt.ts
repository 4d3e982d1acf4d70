// A rough descent from a fresh point, or from a hop away from a minimum. Its start may be the best of a few draws.
import type { Batch } from "../batch.ts";
import { beats, type Candidate, copyCandidate, NO_SCORE } from "../candidate.ts";
import type { Context, Solver } from "../solver.ts";
import type { Region } from "../space.ts";
import { type Descent, descent, startDescent, startPolish } from "./descent.ts";
import { drawFreshPoints, hopFrom } from "./hops.ts";
import { suitsNewton } from "./method.ts";
import { chooseRelaxed } from "./neighbourhood.ts";

/** Most hops are given up once this many steps like their last would not make them pay, so that there can be many. */
const HOP_PATIENCE = 5;
const IMPATIENT_SHARE = 0.8;
/** The same for a black box's descents, whose every step costs D evaluations. */
const BLACK_BOX_PATIENCE = 30;
/** How often the first step is measured in each variable's own size, which suits variables of very unlike sizes. */
const OWN_SIZE_SHARE = 0.25;
/** In widths of the region. The lowest of several hops is often one that has not left its basin. */
const LEAST_SCREENED_HOP = 0.1;
/** Screening pays once a descent is dear: its share grows by this for each continuous variable past the first few. */
const SCREENING = { freeVariables: 3, sharePerVariable: 0.1, largestShare: 0.65 };
/** A screened hop is the best of 2 to 2⁴ draws. A formula's fresh start is that of 1 to 2⁵, or of 1 or 2 with integers alone. */
const DRAW_DOUBLINGS = { hop: 4, fresh: 6, integers: 2 };
const MOST_BLACK_BOX_DRAWS = 256;
/** A rough descent that has not settled after these iterations is left to the polish. */
const ITERATIONS = { base: 100, perVariable: 10 };
/** A descent that ends within this share of its rival's value may be polished, with these iterations for each variable. */
const CLOSE_CALL = { share: 0.03, iterations: 10 };

export interface Attempt {
  region: Region;
  /** The minimum that it hops from, and by which kind of hop; null for a fresh start. */
  hop: { home: Candidate; kind: number } | null;
  /** It is given up once it is converging on a value above this. */
  toBeat: number | undefined;
  stage: "draw" | "descend" | "failed";
  /** Until the stage is "descend", an earlier descent whose memory may be used again. */
  descent: Descent | null;
}

export function startAttempt(
  { wantsMinima }: Context,
  region: Region,
  hop: Attempt["hop"],
  rival: Candidate | null,
  last: Attempt | null,
): Attempt {
  const toBeat = rival?.infeasibility === 0 && !wantsMinima ? rival.value : undefined;
  return { region, hop, toBeat, stage: "draw", descent: last?.descent ?? null };
}

/** Begins the descent. `relaxed` are the integers that it may move. */
export function descendFrom(
  state: Attempt,
  context: Context,
  start: Candidate | Float64Array,
  relaxed: number[],
): void {
  const { space, random } = context;
  const usualPatience = space.exactDerivatives ? undefined : BLACK_BOX_PATIENCE;
  const x = start instanceof Float64Array ? start : start.x;
  const home = state.hop?.home.x;
  const settings = {
    firstFixed:
      home && space.integer.includes(1) ? [...x.keys()].filter((i) => Math.round(x[i]) !== home[i]) : undefined,
    scale: state.region.width,
    precision: "rough",
    toBeat: state.toBeat,
    patience: state.hop && random.uniform() < IMPATIENT_SHARE ? HOP_PATIENCE : usualPatience,
    ownSizeFirst: space.exactDerivatives && random.uniform() < OWN_SIZE_SHARE,
    maxIterations: ITERATIONS.base + ITERATIONS.perVariable * space.dimension,
  } as const;
  context.spend(1500 + 30 * space.dimension);
  state.descent = startDescent(context, start, settings, relaxed, state.descent);
  state.stage = "descend";
}

/** How many points to draw and compare; 0 to descend from a single hop unseen. */
function countDraws({ hop }: Attempt, { space, random }: Context): number {
  const continuous = space.integer.reduce((count, isInteger) => count + 1 - isInteger, 0);
  if (hop) {
    const share = Math.min(SCREENING.largestShare, SCREENING.sharePerVariable * (continuous - SCREENING.freeVariables));
    return random.uniform() < share ? 2 << random.below(DRAW_DOUBLINGS.hop) : 0;
  }
  // A black box draws as many points as one gradient costs. A formula varies the count, since the best of many
  // draws nearly always lies in the widest basin.
  return space.exactDerivatives
    ? 1 << random.below(continuous > 0 ? DRAW_DOUBLINGS.fresh : DRAW_DOUBLINGS.integers)
    : Math.min(MOST_BLACK_BOX_DRAWS, space.dimension + 1);
}

/** A rough descent stalls on a kink, short of its minimum. Only a full one tells whether it beats, or equals, its rival. */
function isCloseCall({ toBeat }: Attempt, { settings, search: { best } }: Descent, { space }: Context): boolean {
  if (!space.kinked || settings.precision !== "rough" || toBeat === undefined || best.infeasibility > 0) return false;
  return Math.abs(best.value - toBeat) < CLOSE_CALL.share * Math.abs(toBeat);
}

export const attempt: Solver<Attempt> = {
  ask(state: Attempt, context: Context, batch: Batch): boolean {
    const { region, hop } = state;
    if (state.stage === "draw") {
      const { dimension } = context.space;
      const count = countDraws(state, context);
      if (hop && count === 0) {
        const x = hopFrom(context, region, hop.home.x, hop.kind);
        descendFrom(state, context, x, chooseRelaxed(context, hop.home.x, x));
        return attempt.ask(state, context, batch);
      }
      const points = batch.askValues("ipm", count);
      batch.origin = count > 1 ? "screened" : "placed";
      if (!hop) drawFreshPoints(context, region, points, count);
      else for (let k = 0; k < count; k++) points.set(hopFrom(context, region, hop.home.x, hop.kind), k * dimension);
      context.spend(count * ((hop ? 300 : 0) + 20 * dimension));
      return true;
    }
    if (state.stage !== "descend" || !state.descent) return false;
    if (descent.ask(state.descent, context, batch)) return true;
    if (!isCloseCall(state, state.descent, context)) return false;
    state.descent = startPolish(context, copyCandidate(state.descent.search.best), CLOSE_CALL.iterations);
    return attempt.ask(state, context, batch);
  },

  tell(state: Attempt, context: Context, batch: Batch): void {
    if (state.stage === "descend" && state.descent) {
      descent.tell(state.descent, context, batch);
      return;
    }
    const { values, infeasibilities, count, points } = batch;
    const { width } = state.region;
    let best = { k: -1, ...NO_SCORE };
    for (let k = 0; k < count; k++) {
      const staysHome = state.hop?.home.x.every(
        (x, i) => Math.abs(points[k * width.length + i] - x) < LEAST_SCREENED_HOP * width[i],
      );
      if (staysHome || !beats(values[k], infeasibilities[k], best.value, best.infeasibility)) continue;
      best = { k, value: values[k], infeasibility: infeasibilities[k] };
    }
    // A function may be undefined only on the bounds, as x·log(x) is, and Newton's method begins inside them.
    if (best.k < 0 && (state.hop || !suitsNewton(context))) state.stage = "failed";
    else {
      const start = batch.candidate(Math.max(0, best.k));
      descendFrom(state, context, start, chooseRelaxed(context, state.hop?.home.x ?? null, start.x));
    }
  },
};
