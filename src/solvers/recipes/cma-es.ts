// NBIPOP (Loshchilov, Schoenauer and Sebag, 2012): two regimes of restarts compete for the budget, and the scheduler
// favours the one that found the best basin.
import { pow } from "../../math/elementary.ts";
import { defaultPopulation } from "../global/cma-es/parameters.ts";
import { fromAnywhere, fromPoint } from "../global/cma-es/parts.ts";
import { type CmaSearch, cma, cmaWork, startCma } from "../global/cma-es/search.ts";
import type { NumberOption, OptionValues } from "../options.ts";
import { logUniform } from "../regions.ts";
import type { Part } from "../schedule/part.ts";
import { recipe } from "./recipe.ts";

const OPTIONS = {
  population: {
    type: "integer",
    description: "λ, the points in a generation before restarts double it. By default 4 + ⌊3 ln D⌋.",
    default: null,
    minimum: 4,
    maximum: 256,
  },
  initialStep: {
    type: "number",
    description: "σ at the start, as a share of each variable's range.",
    default: 0.3,
    minimum: 1e-12,
    maximum: 1,
  },
} as const satisfies Record<string, NumberOption>;

/** k_σdec */
const STEP_DECREASE = 1.6;
/** The small regime's least step, beside the usual one. */
const LEAST_STEP = 0.01;
/** After this many doublings the step is that small too, and the series begins again. */
const DOUBLINGS = 9;
/** The step from a caller's point, beside the usual one: small enough to stay in its basin. σ grows fast if need be. */
const START_STEP = 0.02;
const MOST_STARTS = 16;
/** High beside what a find earns, so that the leading regime gets about twice the other's share (ρ_budget). */
const REGIME_WEIGHT = 3;

type Regime = Part<CmaSearch, OptionValues<typeof OPTIONS>>;

/** Keeps the population. It begins at the caller's points, and then draws its step at random. */
const smallRegime: Regime = {
  ...cma,
  role: "search",
  weight: REGIME_WEIGHT,
  start(context, { options, count, starts }) {
    const { space, random } = context;
    const population = options.population ?? defaultPopulation(space.dimension);
    const start = count < MOST_STARTS ? starts[count] : undefined;
    const share = start ? START_STEP : count === 0 ? 1 : logUniform(random, LEAST_STEP, 1);
    const origin = start ? fromPoint(context, start) : fromAnywhere(context);
    return startCma(space, { ...origin, phase: "cma-es", step: share * options.initialStep, population });
  },
};

/** Doubles the population and shrinks the step each time. */
const largeRegime: Regime = {
  ...smallRegime,
  start(context, { options, count }) {
    const k = 1 + (count % DOUBLINGS);
    const population = (options.population ?? defaultPopulation(context.space.dimension)) * pow(2, k); // λ = 2^k λ_default
    const step = options.initialStep / pow(STEP_DECREASE, k); // σ = σ_default/1.6^k
    // Wide bounds may be just as wide as the problem is, so the first takes them at their word.
    const site = count === 0 ? { region: context.space.box, independent: true } : undefined;
    return startCma(context.space, { ...fromAnywhere(context, site), phase: "cma-es", step, population });
  },
};

export const cmaEs = recipe({
  summary: "Active CMA-ES with NBIPOP restarts: for rugged or ill-conditioned problems whose variables interact.",
  options: OPTIONS,
  firstPhase: "cma-es",
  overhead: ({ dimension }, { population }) => 100 + cmaWork(dimension, population ?? undefined),
  parts: [smallRegime, largeRegime],
});
