import type { Candidate } from "../../candidate.ts";
import type { Context } from "../../solver.ts";
import type { Space } from "../../space.ts";
import { createIterate, type Iterate } from "../iterate.ts";
import type { LocalSettings } from "../settings.ts";
import { createModel, type Model } from "./model.ts";
import type { Probes } from "./probes.ts";

/** Past these sizes a dense H costs far more than the exact gradients it saves. */
const DENSE_DIMENSION = { rough: 16, full: 64 };
/** Marquardt's own first damping. */
const FIRST_DAMPING = 1e-2;
/** Work units for allocating a search, and for each of its variables. */
const WORK = { search: 12_000, variable: 30 };

/** What a search counts as it goes. */
interface Progress {
  /** What the linearised problem gains along the whole step. */
  decrease: number;
  /** The rounding error of the merit here. */
  noise: number;
  iterations: number;
  /** Iterations in a row that gained nothing, were bound for a value above `toBeat`, or gave up a constraint. */
  stalls: number;
  hopeless: number;
  blocked: number;
  /** Steps in a row that a line search on a black box cut very short. */
  misled: number;
  restarts: number;
  /** The gain and the distance covered in this stretch of iterations, and the gain of the last. */
  stretch: { gain: number; distance: number; lastGain: number };
  /** Remedies for a stall that have been tried since the last restart, and crawls that have been broken off. */
  remeasures: number;
  crawls: number;
  /** The value at the last restart. */
  restartValue: number;
  /** H is to be guessed anew from the next gradient. */
  fresh: boolean;
  /** The search has stalled just outside the constraints, and now steps onto them whatever that costs. */
  restoring: boolean;
  /** It has come to where no step gains, rather than being given up or cut off. */
  hasSettled: boolean;
  /** λ where it last came to rest with every constraint met; null if it has not. */
  multipliers: Float64Array | null;
  /** A black box's differences are central. */
  central: boolean;
}

export interface LocalSearch extends Progress {
  method: "quasi-newton";
  settings: LocalSettings;
  stage: "start" | "derive" | "try" | "refit" | "done";
  /** The best point met, by the common ranking. */
  best: Iterate;
  current: Iterate;
  /** The best point of the line search, and the point being asked for. */
  trial: Iterate;
  asked: Float64Array;
  relaxed: boolean;
  model: Model;
  /** The step, its second-order correction, and the gradient of the Lagrangian where it began. */
  step: Float64Array;
  correction: Float64Array;
  lastGradient: Float64Array;
  /** The step that was last taken; all 0 if there is none to learn from. */
  taken: Float64Array;
  line: { length: number; tries: number; trialLength: number; trialGain: number };
  /** Levenberg-Marquardt's damping, while H is the Gauss-Newton matrix; 0 while it is learnt by BFGS. */
  damping: number;
  /** A search over a fit's linear variables alone, which settles them for each trial of the others. */
  refit: LocalSearch | null;
  probes: Probes | null;
  /** The paper's 1/t, or 0. */
  barrierWeight: number;
}

function noProgress(): Progress {
  return {
    decrease: 0,
    noise: 0,
    iterations: 0,
    stalls: 0,
    hopeless: 0,
    blocked: 0,
    misled: 0,
    restarts: 0,
    stretch: { gain: 0, distance: 0, lastGain: 0 },
    remeasures: 0,
    crawls: 0,
    restartValue: Number.POSITIVE_INFINITY,
    fresh: true,
    restoring: false,
    hasSettled: false,
    multipliers: null,
    central: false,
  };
}

/** Starts from an evaluated point, or from one that is still to be evaluated. */
export function startLocalSearch(
  context: Context,
  start: Candidate | Float64Array,
  settings: LocalSettings,
): LocalSearch {
  const { space } = context;
  const indices: number[] = [];
  for (let i = 0; i < space.dimension; i++)
    if (settings.moving ? settings.moving[i] : !space.integer[i]) indices.push(i);
  const n = indices.length;
  const withConstraints = space.constraints.length > 0 && !settings.leastViolation;
  const limited =
    space.exactDerivatives &&
    !withConstraints &&
    !usesGaussNewton(space, settings) &&
    n > DENSE_DIMENSION[settings.precision ?? "full"];
  const search: LocalSearch = {
    method: "quasi-newton",
    settings,
    stage: "start",
    best: createIterate(space),
    current: createIterate(space),
    trial: createIterate(space),
    asked: new Float64Array(space.dimension),
    relaxed: indices.some((i) => space.integer[i]),
    model: createModel(space, Int32Array.from(indices), withConstraints, limited),
    step: new Float64Array(n),
    correction: new Float64Array(n),
    lastGradient: new Float64Array(n),
    taken: new Float64Array(n),
    line: { length: 1, tries: 0, trialLength: 0, trialGain: 0 },
    ...noProgress(),
    damping: 0,
    refit: null,
    // Constraints need a slope along each variable too.
    probes:
      space.exactDerivatives || space.constraints.length > 0
        ? null
        : { factor: new Float64Array(n * n), sizes: new Float64Array(n) },
    barrierWeight: 0,
  };
  context.spend(WORK.search + WORK.variable * n + n * (limited ? 0 : n + search.model.m));
  restartLocalSearch(context, search, start);
  return search;
}

/** Starts again elsewhere, in the same memory. Of the settings, `moving`, `precision` and `leastViolation` must not have changed. */
export function restartLocalSearch({ space }: Context, search: LocalSearch, start: Candidate | Float64Array): void {
  const { settings, model, best, current } = search;
  const known = !(start instanceof Float64Array) && space.constraints.length === 0;
  search.asked.set(start instanceof Float64Array ? start : start.x);
  for (const point of [best, current]) {
    point.x.set(search.asked);
    point.value = known ? start.value : Number.POSITIVE_INFINITY;
    point.infeasibility = known ? start.infeasibility : Number.POSITIVE_INFINITY;
  }
  model.scale = settings.scale;
  search.stage = known ? "derive" : "start";
  Object.assign(search, noProgress());
  search.damping = usesGaussNewton(space, settings) ? FIRST_DAMPING : 0;
  search.barrierWeight = settings.barrier ? 1 / settings.barrier.t0 : 0;
  for (const array of [search.taken, model.penalties, model.multipliers, model.boundMultipliers]) array.fill(0);
}

/** The Gauss-Newton matrix knows nothing of a constraint's curvature. */
function usesGaussNewton({ leastSquares, constraints }: Space, { barrier, leastViolation }: LocalSettings): boolean {
  return leastSquares !== null && !barrier && !leastViolation && constraints.every(({ linear }) => linear);
}
