// The part that searches a fit. One restart draws some starts from the formula and descends from the best. Then it draws
// each piece of the formula anew in turn, until none gains. Where it goes owes nothing to any other restart.
import type { Batch } from "../batch.ts";
import { type Attempt, attempt, descendFrom, startAttempt } from "../local/attempt.ts";
import { outcomeOf } from "../local/descent.ts";
import type { Outcome } from "../minimum.ts";
import { regionAround } from "../regions.ts";
import type { Part, Turn } from "../schedule/part.ts";
import type { Context } from "../solver.ts";
import { happens } from "./chance.ts";
import {
  type Bottom,
  descend,
  type ProjectedDescent,
  startProjectedDescent,
  type Terrain,
} from "./projected-descent.ts";
import { drawStart } from "./starts.ts";
import { type Survey, surveyOf } from "./survey.ts";

const PHASE = "fit";
/** The restarts that go before the general searches have a turn. Most fits have converged long before. */
const OWN_RESTARTS = { plain: 200, constrained: 10 };
/** Two descents on the sample have ended in one minimum if their losses agree to this share, or so many roundings. */
const SAME_LOSS = { share: 1e-10, roundings: 100 };
/** A descent's end is worth finishing unless its loss is this many times the lowest. */
const PROMISING_FACTOR = 1.15;
/** The pieces of the lowest minimum are no longer drawn anew once so many restarts have done that in vain. */
const ENOUGH_VISITS = { smooth: 2, rugged: 8 };
/** More starts are compared once so many restarts have strayed that they can no longer be called unanimous. */
const FEW_STRAYS = 3;
const REMEMBERED_MINIMA = 12;
/** A descent of the run's own would spend at least this many evaluations on what one projection does. */
const TRIALS_PER_PROJECTION = 2;
/** The work of one step, after which the run may be paused. */
const STEP_WORK = 5e6;

/** A minimum of the sample, and the one of the whole table that it leads to. */
interface KnownMinimum extends Bottom {
  finished: Bottom;
  /** The restarts that have ended here. */
  visits: number;
}

interface Restart {
  /** On the sample; on all rows; and by the run's own evaluator, with an interior-point descent if one is needed. */
  stage: "search" | "finish" | "enter" | "done";
  /** The lowest descent that has ended, and the one under way. */
  home: ProjectedDescent | null;
  descent: ProjectedDescent | null;
  /** The piece to draw next, and the redraws in a row that have gained nothing. */
  feature: number;
  misses: number;
  /** The points tried outside the run's evaluator. */
  trials: number;
  finished: Bottom | null;
  handOver: Attempt | null;
  /** These two are passed from each restart to the next. The minima are in rising order. */
  known: KnownMinimum[];
  /** The restarts that have ended at another loss than the lowest before them. */
  strays: number;
}

function isPlain({ space }: Context): boolean {
  return space.constraints.length === 0 && !space.integer.includes(1);
}

function isSameLoss({ value }: Bottom, { value: other, noise }: Bottom): boolean {
  return Math.abs(value - other) <= SAME_LOSS.share * other + SAME_LOSS.roundings * noise;
}

function bottomOf({ x, value, noise, standing }: Bottom): Bottom {
  return { x: x.slice(), value, noise, standing };
}

function enterWith(state: Restart, finished: Bottom): void {
  state.finished = bottomOf(finished);
  state.stage = "enter";
}

function remember(state: Restart, home: Bottom, finished: Bottom): void {
  const minima = [...state.known, { ...bottomOf(home), finished: bottomOf(finished), visits: 1 }];
  if (home.standing === "settled") state.known = minima.sort((a, b) => a.value - b.value).slice(0, REMEMBERED_MINIMA);
  enterWith(state, finished);
}

/** Many restarts reach one minimum of the sample, and it is finished on all rows only once. */
function endSearch(state: Restart, { table }: Survey, home: ProjectedDescent): void {
  const [lowest] = state.known;
  const twin = state.known.find(
    (minimum) => isSameLoss(minimum, home) && (table || minimum.x.every((x, i) => x === home.x[i])),
  );
  if (lowest && !isSameLoss(home, lowest)) state.strays++;
  if (twin) twin.visits++;
  if (home.value === Infinity) state.stage = "done";
  else if (twin) enterWith(state, twin.finished);
  else if (!table) remember(state, home, home);
  else if (home.value > PROMISING_FACTOR * lowest?.value) enterWith(state, { ...home, standing: "passing" });
  else {
    state.descent = startProjectedDescent(table(), home.x.slice(), home.slides);
    state.stage = "finish";
  }
}

function isWellTried({ known, strays }: Restart, home: Bottom): boolean {
  const visits = known.reduce((sum, minimum) => sum + (isSameLoss(minimum, home) ? minimum.visits : 0), 0);
  return visits >= ENOUGH_VISITS[strays > 0 ? "rugged" : "smooth"] && isSameLoss(known[0], home);
}

function search(state: Restart, context: Context, survey: Survey): void {
  const { sample, features, drawn } = survey;
  const { home } = state;
  const open = home ? features[state.feature] : drawn;
  const descent =
    state.descent ?? drawStart(survey, context.random, open, home, state.strays > FEW_STRAYS || home !== null);
  // With constraints the answer may lie in a basin that no free descent ends in.
  if (!state.descent && !home && !isPlain(context) && happens(context.random, 0.5)) {
    enterWith(state, descent);
    return;
  }
  descend(descent, sample, isPlain(context) ? state.known : [], STEP_WORK);
  state.descent = descent.standing ? null : descent;
  if (state.descent) return;
  state.misses = home && (descent.value >= home.value || isSameLoss(home, descent)) ? state.misses + 1 : 0;
  state.home = home && home.value <= descent.value ? home : descent;
  if (state.misses >= features.length || isWellTried(state, state.home)) endSearch(state, survey, state.home);
  else state.feature = (state.feature + 1) % features.length;
}

function finish(state: Restart, table: Terrain, home: Bottom, descent: ProjectedDescent): void {
  descend(descent, table, [], STEP_WORK);
  if (descent.standing) remember(state, home, descent);
}

function takeStep(state: Restart, context: Context, survey: Survey): void {
  const { stage, home, descent } = state;
  const table = stage === "finish" ? survey.table?.() : null;
  const { projection } = table ?? survey.sample;
  const { work, trials } = projection;
  if (table && home && descent) finish(state, table, home, descent);
  else search(state, context, survey);
  context.spend(projection.work - work);
  state.trials += TRIALS_PER_PROJECTION * (projection.trials - trials);
}

function end(state: Restart, context: Context, { x, value, infeasibility, standing, noise }: Outcome): void {
  context.keep({ x, value, infeasibility, standing, noise, independent: true, trials: state.trials });
  state.stage = "done";
}

/** A point that has not settled, or may break a constraint, goes on by an interior-point descent. */
function enter(state: Restart, context: Context, batch: Batch, { standing, noise }: Bottom): void {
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
  return {
    stage: "search",
    home: null,
    descent: null,
    feature: context.random.below(survey.features.length),
    misses: 0,
    trials: 0,
    finished: null,
    handOver: null,
    known: last?.known.map((minimum) => ({ ...minimum })) ?? [],
    strays: last?.strays ?? 0,
  };
}

const restarts: Pick<Part<Restart>, "ask" | "tell" | "remembers"> = {
  remembers: true,

  ask(state, context, batch) {
    const { handOver } = state;
    const survey = surveyOf(context.translation.problem);
    if (state.stage === "done" || !survey) return false;
    if (handOver?.descent) {
      if (attempt.ask(handOver, context, batch)) return true;
      end(state, context, outcomeOf(handOver.descent));
      return false;
    }
    takeStep(state, context, survey);
    if (state.finished) batch.askPoint(PHASE, context.translation.toSpace(state.finished.x));
    else batch.askNothing(PHASE);
    return true;
  },

  tell(state, context, batch) {
    if (state.handOver) attempt.tell(state.handOver, context, batch);
    else if (state.finished) enter(state, context, batch, state.finished);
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
