// The end of a noisy run. The best draws are mostly the luckiest, so the points that gave them are tried again, and the
// worse half dropped, until one is left (successive halving). Fresh draws of that one then estimate its mean without bias.
import { FEASIBLE_VIOLATION, largestViolation } from "../../evaluate/violation.ts";
import { MAX_BATCH } from "../batch.ts";
import { compareScores, NO_SCORE, type Score } from "../candidate.ts";
import type { Part } from "../schedule/part.ts";
import type { Context } from "../solver.ts";

const PHASE = "repeats";
/** What is kept of the budget: to measure one point, or to choose among several as well. */
const TO_MEASURE = { share: 0.02, least: 4, most: 200 };
const TO_CHOOSE = { share: 0.12, least: 6, most: 3000 };
const LARGEST_SHARE = 1 / 3;
/** Every contender should get this many draws, counted over the whole race. */
const DRAWS_PER_CONTENDER = 6;
/** A recommendation rests on many trials, so a rival must beat it by this many of its standard errors. */
const HEAD_START = 3;

interface Contender {
  x: Float64Array;
  isRecommended: boolean;
  /** Of the draws that did not fail: their number, their running means, and the sum of their squared deviations. */
  draws: number;
  value: number;
  constraints: Float64Array;
  squares: number;
}

interface Race {
  contenders: Contender[];
  /** The draws that the present stage has had, and is to have. */
  drawn: number;
  quota: number;
}

function contenderAt({ space }: Context, x: Float64Array, isRecommended: boolean): Contender {
  const constraints = new Float64Array(space.constraints.length);
  return { x: x.slice(), isRecommended, draws: 0, value: 0, constraints, squares: 0 };
}

function scoreOf({ space }: Context, { draws, value, constraints, squares, isRecommended }: Contender): Score {
  if (draws === 0) return NO_SCORE;
  const violation = largestViolation(space.constraints, constraints);
  const headStart = isRecommended && draws > 1 ? HEAD_START * Math.sqrt(squares / (draws - 1) / draws) : 0;
  return { value: value - headStart, infeasibility: violation > FEASIBLE_VIOLATION ? violation : 0 };
}

/** What is left of the budget is shared evenly among the stages to come. */
function stageOf({ budget, evaluations }: Context, contenders: Contender[]): Race {
  const stages = 33 - Math.clz32(contenders.length - 1);
  return { contenders, drawn: 0, quota: Math.max(contenders.length, Math.floor((budget - evaluations) / stages)) };
}

function finalRepeats(recommends: boolean): Part<Race> {
  /** A recommendation may turn out infeasible, and says little of points that are not its neighbours. */
  const isContested = ({ space }: Context): boolean =>
    !recommends || space.constraints.length > 0 || !space.integer.includes(0);

  return {
    role: "duty",

    reserve(context) {
      const { share, least, most } = isContested(context) ? TO_CHOOSE : TO_MEASURE;
      const wanted = Math.max(least, Math.min(most, share * context.budget));
      return Math.floor(Math.min(wanted, LARGEST_SHARE * context.budget));
    },

    start(context, { closing }) {
      const { best, archive, budget, evaluations } = context;
      if (!best || !(closing || recommends)) return null;
      const others = isContested(context) ? archive.filter(({ x }) => x.some((value, i) => value !== best.x[i])) : [];
      const room = Math.max(0, Math.floor((budget - evaluations) / DRAWS_PER_CONTENDER) - 1);
      const rivals = others.slice(0, room).map(({ x }) => contenderAt(context, x, false));
      return stageOf(context, [contenderAt(context, best.x, recommends), ...rivals]);
    },

    ask({ contenders, drawn, quota }, { space }, batch) {
      if (drawn >= quota) return false;
      const points = batch.askValues(PHASE, Math.min(MAX_BATCH, quota - drawn));
      batch.origin = "placed";
      for (let k = 0; k < batch.count; k++)
        points.set(contenders[(drawn + k) % contenders.length].x, k * space.dimension);
      return true;
    },

    tell(race, context, batch) {
      const { contenders } = race;
      for (let k = 0; k < batch.count; k++) {
        const contender = contenders[race.drawn++ % contenders.length];
        const { constraints } = contender;
        if (!Number.isFinite(batch.values[k])) continue;
        const deviation = batch.values[k] - contender.value;
        contender.value += deviation / ++contender.draws;
        contender.squares += deviation * (batch.values[k] - contender.value);
        for (const [j, mean] of constraints.entries()) {
          constraints[j] += (batch.constraints[k * constraints.length + j] - mean) / contender.draws;
        }
      }
      if (race.drawn < race.quota) return;
      const ranked = contenders.toSorted((a, b) => compareScores(scoreOf(context, a), scoreOf(context, b)));
      const [leader] = ranked;
      if (ranked.length <= 2 && leader.draws > 0) context.recommend(leader, leader.constraints, PHASE);
      if (ranked.length === 1) return;
      const kept =
        ranked.length > 2 ? ranked.slice(0, Math.ceil(ranked.length / 2)) : [contenderAt(context, leader.x, true)];
      Object.assign(race, stageOf(context, kept));
    },
  };
}

/** For searches that know nothing of noise: they are stopped in time, and their best draws are raced. */
export const repeatsOfBestDraws = finalRepeats(false);
/** To follow duties that recommend a point, once those have ended. */
export const repeatsOfRecommendation = finalRepeats(true);
