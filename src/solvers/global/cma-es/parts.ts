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
/** The first wide search's population, in multiples of the usual one. */
const WIDE_POPULATION = 16;
/** What is left of it for the last digits. */
const FINAL_POPULATION_SHARE = 0.25;
/** σ as a share of the region. */
const WIDE_STEP = 0.3;
const LAST_CHANCE_STEP = 0.05;
const NARROW_STEP = { least: 0.0075, most: 0.15 };
/** In multiples of the usual population. */
const LARGEST_NARROW_POPULATION = 4;

export function suitsCma({ dimension, exactDerivatives }: Space): boolean {
  return dimension <= (exactDerivatives ? FORMULA_DIMENSION : CMA_DIMENSION);
}

export function fromAnywhere(context: Context): Site & { from: Candidate } {
  const site = chooseSite(context);
  return { ...site, from: unevaluated(randomPoint(context.random, site.region)) };
}

export function fromPoint(context: Context, point: Candidate): Site & { from: Candidate } {
  return { region: regionAround(context, point.x), independent: false, from: copyCandidate(point) };
}

/** For ripples on a trend, which a large population sees through. It doubles, as long as it has time to converge. */
export function wideSearches(phase: string): Part<CmaSearch> {
  return {
    ...cma,
    role: "search",
    weight: 3,
    start(context, { count, left }) {
      const { space, best } = context;
      if (!suitsCma(space)) return null;
      const usual = defaultPopulation(space.dimension);
      const generations = 100 + 5 * space.dimension;
      // With no time to converge from afar, the best point is worth more than a fresh start.
      if (best && left < usual * generations) {
        return startCma(space, { ...fromPoint(context, best), phase, step: LAST_CHANCE_STEP, population: usual });
      }
      const population = Math.max(usual, Math.min(left / generations, WIDE_POPULATION * usual * pow(2, count)));
      const leastPopulation = Math.max(2 * usual, FINAL_POPULATION_SHARE * population);
      return startCma(space, { ...fromAnywhere(context), phase, step: WIDE_STEP, population, leastPopulation });
    },
  };
}

/** For landscapes without a trend: quick searches, half of them around the best point. */
export function narrowSearches(phase: string): Part<CmaSearch> {
  return {
    ...cma,
    role: "search",
    weight: 0.5,
    start(context) {
      const { space, random, best } = context;
      if (!suitsCma(space)) return null;
      const origin = best && random.uniform() < 0.5 ? fromPoint(context, best) : fromAnywhere(context);
      const population = defaultPopulation(space.dimension) * logUniform(random, 1, LARGEST_NARROW_POPULATION);
      const step = logUniform(random, NARROW_STEP.least, NARROW_STEP.most);
      return startCma(space, { ...origin, phase, step, population });
    },
  };
}
