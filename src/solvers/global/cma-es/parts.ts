// The ways in which the recipes use CMA-ES beside other parts.
import { pow } from "../../../math/elementary.ts";
import { type Candidate, copyCandidate, unevaluated } from "../../candidate.ts";
import { chooseSite, logUniform, randomPoint, regionAround, type Site } from "../../regions.ts";
import type { Part } from "../../schedule/part.ts";
import type { Context } from "../../solver.ts";
import type { Space } from "../../space.ts";
import { defaultPopulation } from "./parameters.ts";
import { CMA_DIMENSION, type CmaSearch, cma, startCma } from "./search.ts";

/** A generation costs D² for each point. Past this, a formula's descents do more with that work. */
const FORMULA_DIMENSION = 64;
/**
 * Populations, in multiples of the usual one: the first wide search's, its growth at each restart, the share of it that is
 * kept for the last digits, and the largest narrow one. A wide search often ends one ripple from the minimum. A formula's
 * walks mend that, and a black box needs strong narrow searches for it.
 */
const EFFORT = {
  formula: { wide: 16, growth: 2, finalShare: 0.3, narrow: 4, narrowWeight: 0.7 },
  blackBox: { wide: 20, growth: 1.4, finalShare: 0.2, narrow: 8, narrowWeight: 2.5 },
};
/** A wide search keeps at least this multiple of the usual population. */
const LEAST_FINAL_POPULATION = 3;
/** The generations that a wide search needs to converge, which limit its population. */
const GENERATIONS = { least: 100, perVariable: 5 };
/** σ as a share of the region. */
const WIDE_STEP = 0.3;
const LAST_CHANCE_STEP = 0.05;
const NARROW_STEP = { least: 0.002, most: 0.15 };
/** How often a narrow search begins at the best point. */
const FROM_BEST_SHARE = 0.7;

function effortFor({ exactDerivatives }: Space): typeof EFFORT.formula {
  return EFFORT[exactDerivatives ? "formula" : "blackBox"];
}

export function suitsCma({ dimension, exactDerivatives }: Space): boolean {
  return dimension <= (exactDerivatives ? FORMULA_DIMENSION : CMA_DIMENSION);
}

export function fromAnywhere(context: Context, site = chooseSite(context)): Site & { from: Candidate } {
  return { ...site, from: unevaluated(randomPoint(context.random, site.region)) };
}

export function fromPoint(context: Context, point: Candidate): Site & { from: Candidate } {
  return { region: regionAround(context, point.x), independent: false, from: copyCandidate(point) };
}

/** A large population averages out ripples and follows the trend beneath them. It is no larger than the budget lets converge. */
export function wideSearches(phase: string): Part<CmaSearch> {
  return {
    ...cma,
    role: "search",
    weight: 4,
    wait: 60,
    start(context, { count, left }) {
      const { space, best } = context;
      if (!suitsCma(space)) return null;
      const usual = defaultPopulation(space.dimension);
      const generations = GENERATIONS.least + GENERATIONS.perVariable * space.dimension;
      // With no time to converge from afar, the best point is worth more than a fresh start.
      if (best && left < usual * generations) {
        return startCma(space, { ...fromPoint(context, best), phase, step: LAST_CHANCE_STEP, population: usual });
      }
      const { wide, growth, finalShare } = effortFor(space);
      const population = Math.max(usual, Math.min(left / generations, wide * usual * pow(growth, count)));
      const leastPopulation = Math.max(LEAST_FINAL_POPULATION * usual, finalShare * population);
      return startCma(space, { ...fromAnywhere(context), phase, step: WIDE_STEP, population, leastPopulation });
    },
  };
}

/** For landscapes without a trend: quick searches, most of them around the best point. */
export function narrowSearches(phase: string): Part<CmaSearch> {
  return {
    ...cma,
    role: "search",
    weight: ({ space }) => effortFor(space).narrowWeight,
    wait: 100,
    start(context) {
      const { space, random, best } = context;
      if (!suitsCma(space)) return null;
      const origin = best && random.uniform() < FROM_BEST_SHARE ? fromPoint(context, best) : fromAnywhere(context);
      const population = defaultPopulation(space.dimension) * logUniform(random, 1, effortFor(space).narrow);
      const step = logUniform(random, NARROW_STEP.least, NARROW_STEP.most);
      return startCma(space, { ...origin, phase, step, population });
    },
  };
}
