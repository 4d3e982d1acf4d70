// The state of a Newton descent. It minimises, for a barrier weight μ that falls to 0, the merit
//   f(x) - μ·Σ log(distance to each bound) + Σ_j [ρ_j·above_j + σ_j·below_j - μ·log(above_j·below_j)],
// where c_j(x) = above_j - below_j, and σ_j is the penalty ρ_j for an equality and 0 for an inequality. Since every
// constraint may be broken at a price, any start will do, and so will constraints that are redundant or leave no interior.
import type { Candidate } from "../../candidate.ts";
import { logUniform } from "../../regions.ts";
import type { Context } from "../../solver.ts";
import { createIterate, type Iterate } from "../iterate.ts";
import type { LocalSettings } from "../settings.ts";

export interface NewtonSearch {
  method: "newton";
  settings: LocalSettings;
  stage: "start" | "try" | "land" | "done";
  /** The best point met, by the common ranking. */
  best: Iterate;
  current: Iterate;
  trial: Iterate;
  asked: Float64Array;
  relaxed: boolean;
  /** The bounds that this descent keeps to. They are equal for a variable that does not move. */
  lower: Float64Array;
  upper: Float64Array;
  lowerDuals: Float64Array;
  upperDuals: Float64Array;
  /** For each row. A penalty of 0 marks one that nothing can move, or that is part of the objective. */
  penalties: Float64Array;
  duals: Float64Array;
  above: Float64Array;
  below: Float64Array;
  /** What counts as a large change here: of each variable, and then of each row. */
  sizes: Float64Array;
  /** The most that such a change of one variable does to the objective. */
  objectiveSize: number;
  /** What such changes of all of them do, which one constraint of a chain may have to hold back. */
  objectiveSpan: number;
  /** The start keeps this share of each variable's size from its bounds, and μ begins at this share of that size. */
  margin: number;
  /** μ, and the number of logarithms that it weighs. */
  barrier: number;
  pairs: number;
  /** μ was lowered for the last step. */
  hasFallen: boolean;
  /** What was added to H's diagonal to make the step lead downhill, and the last such amount that was not 0. */
  shift: number;
  lastShift: number;
  /** Δx and then Δλ, and the second-order correction of Δx. */
  step: Float64Array;
  correction: Float64Array;
  /** What the merit's slope would gain along the whole step. */
  decrease: number;
  line: { length: number; tries: number; corrections: number };
  /** The rounding errors of the value and of the merit. */
  noise: number;
  meritNoise: number;
  iterations: number;
  /** Steps in a row that were too short to matter. */
  stalls: number;
  /** The variables that had come to a bound have been put on it. */
  hasLanded: boolean;
  /** It has come to where no step gains, rather than being given up or cut off. */
  hasSettled: boolean;
  /** It has ended because it was infeasible, or could not reach `toBeat`. */
  isGivenUp: boolean;
  /** λ where it came to rest with every constraint met; null if it has not. */
  multipliers: Float64Array | null;
}

/**
 * The margin of a start that is not known to be near a minimum. A wide one gets to a feasible point more surely, and a
 * narrow one stays in the basin where it began, so each descent draws its own.
 */
const MARGIN = { least: 1e-3, most: 0.1 };
/** The margin of any other start, as a share of the first step that is expected. */
const MARGIN_PER_FIRST_STEP = 0.01;

/** Where the bounds say nothing of a variable's scale, its own magnitude does, down to the scale that it was given. */
export function sizeOf({ settings, lower, upper }: NewtonSearch, { space }: Context, i: number, x: number): number {
  const width = upper[i] - lower[i];
  return space.loose[i] ? Math.min(width, Math.max(Math.abs(x), Math.min(settings.scale[i], space.unit[i]))) : width;
}

export function startNewtonSearch(
  context: Context,
  start: Candidate | Float64Array,
  settings: LocalSettings,
): NewtonSearch {
  const { space } = context;
  const { dimension, integer } = space;
  const { firstStep } = settings;
  const vector = (length: number): Float64Array => new Float64Array(length);
  const rows = space.constraints.length;
  const search: NewtonSearch = {
    method: "newton",
    settings,
    stage: "start",
    best: createIterate(space),
    current: createIterate(space),
    trial: createIterate(space),
    asked: (start instanceof Float64Array ? start : start.x).slice(),
    relaxed: false,
    lower: settings.bounds?.lower.slice() ?? space.lower.map((end, i) => end + integer[i] / 2),
    upper: settings.bounds?.upper.slice() ?? space.upper.map((end, i) => end - integer[i] / 2),
    lowerDuals: vector(dimension),
    upperDuals: vector(dimension),
    penalties: vector(rows),
    duals: vector(rows),
    above: vector(rows),
    below: vector(rows),
    sizes: vector(dimension + rows),
    objectiveSize: 1,
    objectiveSpan: 1,
    margin: firstStep ? MARGIN_PER_FIRST_STEP * firstStep : logUniform(context.random, MARGIN.least, MARGIN.most),
    barrier: 0,
    pairs: 0,
    hasFallen: false,
    shift: 0,
    lastShift: 0,
    step: vector(dimension + rows),
    correction: vector(dimension),
    decrease: 0,
    line: { length: 1, tries: 0, corrections: 0 },
    noise: 0,
    meritNoise: 0,
    iterations: 0,
    stalls: 0,
    hasLanded: false,
    hasSettled: false,
    isGivenUp: false,
    multipliers: null,
  };
  const { asked, lower, upper } = search;
  for (const { variable } of space.outputs) lower[variable] = upper[variable] = 0;
  for (let i = 0; i < dimension; i++) {
    asked[i] = asked[i] >= lower[i] ? Math.min(asked[i], upper[i]) : lower[i];
    if (!(settings.moving ? settings.moving[i] : !integer[i])) {
      asked[i] = lower[i] = upper[i] = integer[i] ? Math.round(asked[i]) : asked[i];
    }
    const margin = search.margin * sizeOf(search, context, i, asked[i]);
    asked[i] = Math.max(lower[i] + margin, Math.min(upper[i] - margin, asked[i]));
    // Bounds so close that no double lies well between them leave nothing to choose.
    if (!(asked[i] > lower[i] && asked[i] < upper[i])) lower[i] = upper[i] = asked[i];
    search.relaxed ||= integer[i] === 1 && lower[i] < upper[i];
  }
  search.best.x.set(asked);
  context.spend(8000 + 60 * (dimension + rows));
  return search;
}
