// The part that searches a fit. One restart draws some starts from the formula and descends from the best. Then it draws
// each piece of the formula anew in turn, and exchanges two, until nothing gains. It starts from no other's minimum.
import { USUAL_SAMPLE_ROWS } from "../../evaluate/fit/sample.ts";
import type { Batch } from "../batch.ts";
import { type Attempt, attempt, descendFrom, startAttempt } from "../local/attempt.ts";
import { outcomeOf } from "../local/descent.ts";
import type { Outcome } from "../minimum.ts";
import { regionAround } from "../regions.ts";
import type { Part } from "../schedule/part.ts";
import type { Context } from "../solver.ts";
import { happens } from "./chance.ts";
import {
  arrive,
  bottomOf,
  costOf,
  type Experience,
  isSameLoss,
  isWellTried,
  noExperience,
  remember,
} from "./experience.ts";
import {
  type Bottom,
  descend,
  type ProjectedDescent,
  startProjectedDescent,
  type Terrain,
} from "./projected-descent.ts";
import { drawFirstStart, drawMove, hasFaintPiece, moveCountOf } from "./starts.ts";
import { type Survey, surveyOf } from "./survey.ts";

const PHASE = "fit";
/** The restarts that go before the general searches have a turn. Most fits have converged long before. */
const OWN_RESTARTS = { plain: 200, constrained: 10 };
/** A descent's end is worth finishing unless its loss is this many times the lowest. */
const PROMISING_FACTOR = 1.15;
/** More starts are compared once so many restarts have strayed that they can no longer be called unanimous. */
const FEW_STRAYS = 3;
/** The first restarts may not end at a fast wave, so that there is a slow one to compare it with. */
const SLOW_RESTARTS = 5;
/** After so many restarts, too few to converge, a sample in which a piece is faint grows by this factor. */
const GROWTH = { restarts: 4, factor: 8 };
/** The work of one step, after which the run may be paused. */
const STEP_WORK = 5e6;

interface Restart {
  /** On the sample; on all rows; and by the run's own evaluator, with an interior-point descent if one is needed. */
  stage: "search" | "finish" | "enter" | "done";
  /** The lowest descent that has ended, and the one under way. */
  home: ProjectedDescent | null;
  descent: ProjectedDescent | null;
  /** The move to try next, and the moves in a row that have gained nothing. */
  move: number;
  misses: number;
  /** The points tried outside the run's evaluator. */
  trials: number;
  finished: Bottom | null;
  handOver: Attempt | null;
  experience: Experience;
}

function isPlain({ space }: Context): boolean {
  return space.constraints.length === 0 && !space.integer.includes(1);
}

function enterWith(state: Restart, finished: Bottom): void {
  state.finished = bottomOf(finished);
  state.stage = "enter";
}

/** Many restarts reach one minimum of the sample, and it is finished on all rows only once. */
function endSearch(state: Restart, survey: Survey, home: ProjectedDescent): void {
  const { experience } = state;
  const isTooEarly = experience.restarts < SLOW_RESTARTS && survey.countFastWaves(home.x) > 0;
  const twin = arrive(experience, survey, home);
  if (twin) enterWith(state, twin.finished);
  else if (home.value === Infinity || isTooEarly) state.stage = "done";
  else if (!survey.table) endFinish(state, home, home);
  else if (home.value > PROMISING_FACTOR * experience.known[0]?.value)
    enterWith(state, { ...home, standing: "passing" });
  else {
    state.descent = startProjectedDescent(survey.table(), home.x.slice(), home.slides);
    state.stage = "finish";
  }
}

function endFinish(state: Restart, home: Bottom, finished: Bottom): void {
  remember(state.experience, home, finished);
  enterWith(state, finished);
}

function search(state: Restart, context: Context, survey: Survey): void {
  const { random } = context;
  const { home, experience, move } = state;
  const descent =
    state.descent ??
    (home ? drawMove(survey, random, home, move) : drawFirstStart(survey, random, experience.strays > FEW_STRAYS));
  // With constraints the answer may lie in a basin that no free descent ends in.
  if (!state.descent && !home && !isPlain(context) && happens(random, 0.5)) {
    enterWith(state, descent);
    return;
  }
  descend(descent, survey.sample, isPlain(context) ? experience.known : [], STEP_WORK);
  state.descent = descent.standing ? null : descent;
  if (state.descent) return;
  const stays = home !== null && costOf(survey, home) <= costOf(survey, descent);
  state.misses = stays || (home && isSameLoss(home, descent)) ? state.misses + 1 : 0;
  state.home = stays ? home : descent;
  if (state.misses >= moveCountOf(survey) || isWellTried(experience, state.home)) endSearch(state, survey, state.home);
  else state.move = (move + 1) % moveCountOf(survey);
}

function finish(state: Restart, table: Terrain, home: Bottom, descent: ProjectedDescent): void {
  descend(descent, table, [], STEP_WORK);
  if (descent.standing) endFinish(state, home, descent);
}

function takeStep(state: Restart, context: Context, survey: Survey): void {
  const { stage, home, descent } = state;
  const table = stage === "finish" ? survey.table?.() : null;
  const { projection } = table ?? survey.sample;
  const { work, trials } = projection;
  if (table && home && descent) finish(state, table, home, descent);
  else search(state, context, survey);
  context.spend(projection.work - work);
  state.trials += projection.trials - trials;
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

/** The last restart's, unless its sample has proved too small to tell a piece of the formula from noise. */
function experienceAfter(context: Context, last: Experience, survey: Survey): Experience {
  const { sampleRows, known } = last;
  const restarts = last.restarts + 1;
  const { projection } = survey.sample;
  const { work } = projection;
  const grows =
    survey.table && restarts === GROWTH.restarts && known[0] && hasFaintPiece(survey, context.random, known[0]);
  context.spend(projection.work - work);
  return grows
    ? noExperience(GROWTH.factor * sampleRows)
    : { ...last, restarts, known: known.map((minimum) => ({ ...minimum })) };
}

function surveyFor({ translation }: Context, restart: Restart | null): Survey | null {
  return surveyOf(translation.problem, restart?.experience.sampleRows ?? USUAL_SAMPLE_ROWS);
}

function startRestart(context: Context, last: Restart | null, survey: Survey): Restart {
  const experience = last ? experienceAfter(context, last.experience, survey) : noExperience();
  if (experience.restarts === 0) context.spend(survey.work);
  return {
    stage: "search",
    home: null,
    descent: null,
    move: context.random.below(moveCountOf(survey)),
    misses: 0,
    trials: 0,
    finished: null,
    handOver: null,
    experience,
  };
}

const restarts: Pick<Part<Restart>, "ask" | "tell" | "remembers"> = {
  remembers: true,

  ask(state, context, batch) {
    const { handOver } = state;
    const survey = surveyFor(context, state);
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
    const survey = turn.closing ? null : surveyFor(context, turn.last);
    if (!survey) return null;
    const own = !isPlain(context) ? OWN_RESTARTS.constrained : survey.spectra.size > 0 ? Infinity : OWN_RESTARTS.plain;
    return turn.count < own ? startRestart(context, turn.last, survey) : null;
  },
};

export const laterFitRestarts: Part<Restart> = {
  ...restarts,
  role: "search",
  weight: 20,
  start(context, { last }) {
    const survey = surveyFor(context, last);
    return survey && startRestart(context, last, survey);
  },
};
