// Simulated annealing for a formula of integers. A move updates only what depends on it, so it costs a small part of an
// evaluation. Constraints are priced by weights that rise while they are broken and fall while all of them hold.
import { log, pow } from "../../../math/elementary.ts";
import { drawRegion, logUniform, randomPoint } from "../../regions.ts";
import type { Part } from "../../schedule/part.ts";
import type { Context } from "../../solver.ts";
import { type Lattice, latticeOf } from "./lattice.ts";
import { Mover, violationAt } from "./moves.ts";

const PHASE = "annealing";
/** A sweep is one move for each integer. The first search has this many, and each later one this many more. */
const SWEEPS = 40;
/** The first temperature, in typical changes of the objective, and the last as a share of it. No one choice suits all. */
const HEAT = { least: 0.1, most: 1 };
const COOLING = { least: 0.003, most: 0.2 };
/** One search in this many begins at the best point instead, at this share of the usual heat. */
const REHEAT = { every: 3, share: 0.3 };
/** After a sweep: the factor on each broken row's weight, or else on all of them. */
const WEIGHT_FACTOR = { broken: 1.2, met: 0.97 };
/** Weights stay within this factor of the typical change, either way. */
const WEIGHT_RANGE = 1e30;
/** How often a move begins by mending a row that is broken. */
const MENDING_SHARE = 0.3;
/** The work of one step, between which the run may be paused. */
const STEP_WORK = 2e6;

interface Annealing {
  /** In the problem's variables. */
  x: Float64Array;
  /** The best feasible point of this search, and its minimised value. */
  best: Float64Array | null;
  bestValue: number;
  weights: Float64Array;
  typicalChange: number;
  temperature: number;
  /** The factor on the temperature after each sweep. */
  cooling: number;
  sweepsLeft: number;
  moves: number;
  independent: boolean;
  hasEnded: boolean;
}

function brokenRows({ rows, point }: Lattice): number[] {
  const broken: number[] = [];
  for (let j = 0; j < rows.length; j++) if (violationAt(rows[j], point.values[rows[j].node]) > 0) broken.push(j);
  point.work += 50 + 6 * rows.length;
  return broken;
}

function sweep(state: Annealing, { random }: Context, lattice: Lattice, mover: Mover, firstValue: number): number {
  const { point, integers } = lattice;
  const { weights, typicalChange, x } = state;
  const broken = brokenRows(lattice);
  for (const j of broken) weights[j] = Math.min(WEIGHT_FACTOR.broken * weights[j], WEIGHT_RANGE * typicalChange);
  for (let j = 0; broken.length === 0 && j < weights.length; j++) {
    weights[j] = Math.max(WEIGHT_FACTOR.met * weights[j], typicalChange / WEIGHT_RANGE);
  }
  let brokenCount = broken.length;
  let value = firstValue;
  for (let move = 0; move < integers.length; move++) {
    const mends = broken.length > 0 && brokenCount > 0 && random.uniform() < MENDING_SHARE;
    const row = mends ? broken[random.below(broken.length)] : -1;
    if (!mover.attempt(row, -state.temperature * log(1 - random.uniform()))) {
      point.undo();
      continue;
    }
    point.keep();
    value += mover.valueChange;
    brokenCount += mover.brokenChange;
    if (brokenCount > 0 || value >= state.bestValue) continue;
    state.best = point.values.slice(0, x.length);
    state.bestValue = value;
    point.work += 200 + x.length;
  }
  state.moves += integers.length;
  state.temperature *= state.cooling;
  state.sweepsLeft--;
  return value;
}

/** Loads the point and returns its minimised value, which is not finite if any node is not. */
function load({ point, prices }: Lattice, x: Float64Array): number {
  point.load(x);
  return point.values.reduce((sum, value, node) => sum + prices[node] * value, 0);
}

function takeWork(context: Context, { point }: Lattice): void {
  context.spend(point.work);
  point.work = 0;
}

/** The median size of what a move does to the objective, or 1 where moves do nothing to it. */
function measureTypicalChange({ translation, random }: Context, lattice: Lattice): number {
  const mover = new Mover(lattice, translation.problem, random, new Float64Array(lattice.rows.length));
  const changes = Float64Array.from(lattice.integers, () => {
    mover.attempt(-1, Infinity);
    lattice.point.undo();
    return Math.abs(mover.valueChange);
  });
  const sizes = changes.filter((change) => change > 0 && change < Infinity).sort();
  return sizes[sizes.length >> 1] ?? 1;
}

function startAnnealing(context: Context, lattice: Lattice, count: number): Annealing {
  const { space, random, translation, best } = context;
  const home = count % REHEAT.every === REHEAT.every - 1 ? best : null;
  const start = home?.x.slice() ?? randomPoint(random, drawRegion(context));
  for (const { variable } of space.outputs) start[variable] = 0;
  const x = Float64Array.from(translation.toProblem(start.map((at, i) => (space.integer[i] ? Math.round(at) : at))));
  const { lower, upper } = translation.problem;
  for (const i of lattice.integers) x[i] = Math.max(lower[i], Math.min(upper[i], x[i]));
  const isDefined = Number.isFinite(load(lattice, x));
  const typicalChange = measureTypicalChange(context, lattice);
  const sweeps = SWEEPS * (count + 1);
  takeWork(context, lattice);
  return {
    x,
    best: null,
    bestValue: Infinity,
    weights: Float64Array.from(
      lattice.rows,
      ({ factors }) => typicalChange / (factors.reduce((most, factor) => Math.max(most, Math.abs(factor)), 0) || 1),
    ),
    typicalChange,
    temperature: typicalChange * logUniform(random, HEAT.least, HEAT.most) * (home ? REHEAT.share : 1),
    cooling: pow(logUniform(random, COOLING.least, COOLING.most), 1 / sweeps),
    sweepsLeft: isDefined ? sweeps : 0,
    moves: 0,
    independent: !home,
    hasEnded: false,
  };
}

export const annealing: Part<Annealing> = {
  role: "search",
  weight: 20,

  start(context, { count }) {
    const lattice = latticeOf(context);
    return lattice && startAnnealing(context, lattice, count);
  },

  ask(state, context, batch) {
    if (state.hasEnded) return false;
    const lattice = latticeOf(context) as Lattice;
    if (state.sweepsLeft === 0) {
      state.hasEnded = true;
      batch.askPoint(PHASE, context.translation.toSpace(state.best ?? state.x));
      return true;
    }
    const mover = new Mover(lattice, context.translation.problem, context.random, state.weights);
    let value = load(lattice, state.x);
    do value = sweep(state, context, lattice, mover, value);
    while (state.sweepsLeft > 0 && lattice.point.work < STEP_WORK);
    state.x.set(lattice.point.values.subarray(0, state.x.length));
    takeWork(context, lattice);
    batch.askNothing(PHASE);
    return true;
  },

  tell({ independent, moves }, context, batch) {
    context.keep({ ...batch.candidate(0), standing: "passing", independent, trials: moves });
  },
};
