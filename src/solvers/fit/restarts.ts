// The part that searches a fit. One restart draws some starts from the formula and descends from the best. Then it draws
// one piece of the formula anew at a time, for as long as that pays. It takes no hint from any other restart.
import type { Projection } from "../../evaluate/fit/projection.ts";
import type { Batch } from "../batch.ts";
import { type Attempt, attempt, descendFrom, startAttempt } from "../local/attempt.ts";
import { outcomeOf } from "../local/descent.ts";
import type { Outcome } from "../minimum.ts";
import { regionAround } from "../regions.ts";
import type { Part, Turn } from "../schedule/part.ts";
import type { Context } from "../solver.ts";
import { happens } from "./chance.ts";
import { descend, type ProjectedDescent, startProjectedDescent } from "./projected-descent.ts";
import { drawStart } from "./starts.ts";
import { type Survey, surveyOf } from "./survey.ts";

const PHASE = "fit";
/** The restarts that go before the general searches have a turn. Most fits have converged long before. */
const OWN_RESTARTS = { plain: 200, constrained: 10 };
/** A restart ends after this many redraws in a row have failed, for each piece of the formula. */
const MISSES_PER_FEATURE = 1;
/** Two descents on the sample have ended in one minimum if their losses agree to this share, or so many roundings. */
const SAME_LOSS = { share: 1e-8, roundings: 10 };
/** A descent's end is worth finishing unless its loss is this many times the lowest. */
const PROMISING_FACTOR = 1.15;
const REMEMBERED_FINISHES = 20;
/** The work of one step, after which the run may be paused. */
const STEP_WORK = 5e6;

interface Restart {
  /** On the sample; on all rows; and by the run's own evaluator, with an interior-point descent if one is needed. */
  stage: "search" | "finish" | "enter" | "done";
  /** The lowest descent that has ended, and the one under way. */
  home: ProjectedDescent | null;
  descent: ProjectedDescent | null;
  misses: number;
  /** The points tried outside the run's evaluator. */
  trials: number;
  handOver: Attempt | null;
  /** The sample's loss at the minimum that is being finished on all rows, if one is. */
  sampleValue: number | null;
  /** What earlier minima of the sample came to on all rows, lowest first. */
  finishes: { sampleValue: number; outcome: Outcome }[];
}

function isPlain({ space }: Context): boolean {
  return space.constraints.length === 0 && !space.integer.includes(1);
}

/** Does some work on a projection, and accounts for it. */
function metered(state: Restart, context: Context, projection: Projection, work: () => void): void {
  const before = { work: projection.work, trials: projection.trials };
  work();
  context.spend(projection.work - before.work);
  state.trials += projection.trials - before.trials;
}

function isSameLoss(value: number, { value: other, noise }: ProjectedDescent): boolean {
  return Math.abs(value - other) <= SAME_LOSS.share * other + SAME_LOSS.roundings * noise;
}

function search(state: Restart, context: Context, survey: Survey): void {
  const { sample, features, table } = survey;
  const descent = state.descent ?? drawStart(survey, context.random, state.home);
  // With constraints the answer may lie in a basin that no free descent ends in.
  if (!state.descent && !state.home && !isPlain(context) && happens(context.random, 0.5)) {
    Object.assign(state, { home: descent, stage: "enter" });
    return;
  }
  descend(descent, sample, STEP_WORK);
  state.descent = descent.standing ? null : descent;
  if (state.descent) return;
  const { home } = state;
  state.misses = home && (descent.value >= home.value || isSameLoss(home.value, descent)) ? state.misses + 1 : 0;
  state.home = home && home.value <= descent.value ? home : descent;
  if (state.home.value === Infinity) state.stage = "done";
  else if (features.length < 2 || state.misses >= MISSES_PER_FEATURE * features.length)
    state.stage = table ? "finish" : "enter";
}

function end(state: Restart, context: Context, outcome: Outcome): void {
  const { sampleValue, finishes, trials } = state;
  context.keep({ ...outcome, independent: true, trials });
  state.stage = "done";
  if (sampleValue === null) return;
  finishes.push({ sampleValue, outcome });
  finishes.sort((a, b) => a.sampleValue - b.sampleValue).splice(REMEMBERED_FINISHES);
}

/** Many restarts reach one minimum of the sample, and it is finished only once. */
function finish(state: Restart, context: Context, home: ProjectedDescent, table: Projection): void {
  if (state.descent) {
    descend(state.descent, table, STEP_WORK);
    if (state.descent.standing) Object.assign(state, { home: state.descent, sampleValue: home.value, stage: "enter" });
    return;
  }
  const known = state.finishes.find(({ sampleValue }) => isSameLoss(sampleValue, home));
  if (known) end(state, context, known.outcome);
  else if (home.value > PROMISING_FACTOR * state.finishes[0]?.sampleValue) {
    home.standing = "passing";
    state.stage = "enter";
  } else state.descent = startProjectedDescent(home.x.slice(), home.slides);
}

/** A point that has not settled, or may break a constraint, goes on by an interior-point descent. */
function enter(state: Restart, context: Context, batch: Batch, { standing, noise }: ProjectedDescent): void {
  const point = batch.candidate(0);
  const isBehind = point.value > PROMISING_FACTOR * (context.best?.value ?? Infinity);
  if (isPlain(context) && (standing === "settled" || isBehind)) {
    end(state, context, { ...point, standing: standing ?? "passing", noise });
    return;
  }
  state.handOver = startAttempt(context, regionAround(context, point.x), null, context.best, null);
  descendFrom(state.handOver, context, point, []);
}

function startRestart(context: Context, { count, last }: Turn<Restart, unknown>, survey: Survey): Restart {
  if (count === 0) context.spend(survey.work);
  const finishes = [...(last?.finishes ?? [])];
  return {
    stage: "search",
    home: null,
    descent: null,
    misses: 0,
    trials: 0,
    handOver: null,
    sampleValue: null,
    finishes,
  };
}

const restarts: Pick<Part<Restart>, "ask" | "tell" | "remembers"> = {
  remembers: true,

  ask(state, context, batch) {
    const { stage, home, handOver } = state;
    const survey = surveyOf(context.translation.problem);
    if (stage === "done" || !survey) return false;
    if (handOver?.descent) {
      if (attempt.ask(handOver, context, batch)) return true;
      end(state, context, outcomeOf(handOver.descent));
      return false;
    }
    if (stage === "enter" && home) {
      batch.askPoint(PHASE, context.translation.toSpace(home.x));
      return true;
    }
    const table = stage === "finish" ? survey.table?.() : null;
    if (table && home) metered(state, context, table, () => finish(state, context, home, table));
    else metered(state, context, survey.sample, () => search(state, context, survey));
    batch.askNothing(PHASE);
    return true;
  },

  tell(state, context, batch) {
    if (state.handOver) attempt.tell(state.handOver, context, batch);
    else if (state.home) enter(state, context, batch, state.home);
  },
};

/** The general searches never get a turn where there are waves: at huge frequencies they would fit the rounding errors. */
export const firstFitRestarts: Part<Restart> = {
  ...restarts,
  role: "duty",
  start(context, turn) {
    const survey = turn.closing ? null : surveyOf(context.translation.problem);
    if (!survey) return null;
    const own = !isPlain(context) ? OWN_RESTARTS.constrained : survey.spectra.size > 0 ? Infinity : OWN_RESTARTS.plain;
    return turn.count < own ? startRestart(context, turn, survey) : null;
  },
};

export const laterFitRestarts: Part<Restart> = {
  ...restarts,
  role: "search",
  weight: 20,
  start(context, turn) {
    const survey = surveyOf(context.translation.problem);
    return survey && startRestart(context, turn, survey);
  },
};
