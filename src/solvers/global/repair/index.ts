// A point drawn at random never meets an equality, so a global search would only ever see violations. This wrapper
// moves its points onto the equalities by Newton's method before telling it about them. Linear equalities are met
// before the first evaluation; curved ones take a few evaluations a point.
import { pow } from "../../../math/elementary.ts";
import type { Batch } from "../../batch.ts";
import type { Algorithm, Context } from "../../solver.ts";
import { type Space, sizeAt } from "../../space.ts";
import { type Linearisation, project, projectionWork } from "./projection.ts";

const NEWTON_STEPS = 7;
/** An equality is left as it is within this share of its size, which uses next to none of its tolerance. */
const ACCURACY = 1e-10;
/** Uneven freedoms are a uniform number to this power, and no less than the least. */
const UNEVENNESS = 32;
const LEAST_FREEDOM = 1e-7;

/** A batch that is held back while its points are repaired one by one. */
interface Held {
  phase: string;
  points: Float64Array;
  values: Float64Array;
  infeasibilities: Float64Array;
  constraints: Float64Array;
  at: number;
  steps: number;
  /** The next point to try, once the derivatives have given one. */
  next: Float64Array | null;
}

interface Repairing {
  inner: unknown;
  /** The indices of the equalities. */
  rows: number[];
  /** Known once, and then for good, where every equality is linear. */
  plane: Linearisation | null;
  held: Held | null;
}

/** With integers alone there is nothing to move, and the caller's trials are moved before they are handed out. */
function equalitiesOf({ constraints, integer, external, outputs }: Space): number[] {
  const isFilledIn = (j: number): boolean => outputs.some(({ row }) => row === j);
  const canMove = !external && integer.filter((isInteger) => !isInteger).length > outputs.length;
  return canMove ? [...constraints.keys()].filter((j) => constraints[j].equality && !isFilledIn(j)) : [];
}

/** The work of one step of one point towards the equalities. */
export function repairWork(space: Space): number {
  return projectionWork(equalitiesOf(space).length, space.dimension);
}

function needsRepair({ rows }: Repairing, batch: Batch): boolean {
  return rows.length > 0 && batch.kind === "values" && batch.origin === "drawn";
}

/** Half the time a few variables take up the slack, which leaves the others on the kinks or bounds they have found. */
function drawFreedom({ space, random }: Context, x: Float64Array): Float64Array {
  const even = evenFreedom(space, x);
  if (random.uniform() < 0.5) return even;
  return even.map((freedom) => freedom * Math.max(pow(random.uniform(), UNEVENNESS), LEAST_FREEDOM));
}

function evenFreedom(space: Space, x: Float64Array): Float64Array {
  return x.map((value, i) => (space.integer[i] ? 0 : sizeAt(space, i, value) * sizeAt(space, i, value)));
}

function askNewtonStep(state: Repairing, held: Held, context: Context, batch: Batch): boolean {
  const { dimension, constraints } = context.space;
  const scales = context.constraintScales;
  if (held.next) {
    batch.askValues(held.phase, 1).set(held.next);
    return true;
  }
  for (; held.at < held.values.length; held.at++, held.steps = 0) {
    const { at } = held;
    const broken = state.rows.some(
      (j) => Math.abs(held.constraints[at * constraints.length + j]) > ACCURACY * Math.min(1, scales[j]),
    );
    if (!broken || held.steps >= NEWTON_STEPS || !Number.isFinite(held.values[at])) continue;
    const x = held.points.subarray(at * dimension, (at + 1) * dimension);
    batch.askDerivatives(held.phase, x, held.values[at], context.space.box.width);
    return true;
  }
  return false;
}

function tellNewtonStep(state: Repairing, held: Held, context: Context, batch: Batch): void {
  const { dimension, constraints } = context.space;
  const { rows } = state;
  const { at } = held;
  const row = held.constraints.subarray(at * constraints.length, (at + 1) * constraints.length);
  if (held.next) {
    const missOf = (c: Float64Array): number =>
      rows.reduce((sum, j) => sum + Math.abs(c[j]) / context.constraintScales[j], 0);
    const closer = missOf(batch.constraints) < missOf(row) && Number.isFinite(batch.values[0]);
    held.steps = closer ? held.steps + 1 : NEWTON_STEPS;
    held.next = null;
    if (!closer) return;
    held.points.set(batch.points.subarray(0, dimension), at * dimension);
    row.set(batch.constraints.subarray(0, constraints.length));
    held.values[at] = batch.values[0];
    held.infeasibilities[at] = batch.infeasibilities[0];
    return;
  }
  const point = held.points.slice(at * dimension, (at + 1) * dimension);
  const jacobian = new Float64Array(rows.length * dimension);
  for (const [k, j] of rows.entries()) {
    jacobian.set(batch.derivatives.jacobian.subarray(j * dimension, (j + 1) * dimension), k * dimension);
  }
  const linearisation = { point, jacobian, values: Float64Array.from(rows, (j) => row[j]) };
  if (rows.every((j) => constraints[j].linear)) state.plane = linearisation;
  held.next = point.slice();
  project(context, linearisation, held.next, evenFreedom(context.space, point));
  context.spend(1200);
}

function hold({ dimension, constraints }: Space, batch: Batch): Held {
  const { phase, count } = batch;
  return {
    phase,
    points: batch.points.slice(0, count * dimension),
    values: batch.values.slice(0, count),
    infeasibilities: batch.infeasibilities.slice(0, count),
    constraints: batch.constraints.slice(0, count * constraints.length),
    at: 0,
    steps: 0,
    next: null,
  };
}

function release({ phase, points, values, infeasibilities, constraints }: Held, batch: Batch): void {
  batch.askValues(phase, values.length).set(points);
  batch.values.set(values);
  batch.infeasibilities.set(infeasibilities);
  batch.constraints.set(constraints);
}

function projectBatch(plane: Linearisation, context: Context, batch: Batch): void {
  const { dimension, lower, upper, integer } = context.space;
  for (let k = 0; k < batch.count; k++) {
    const x = batch.points.subarray(k * dimension, (k + 1) * dimension);
    for (let i = 0; i < dimension; i++) {
      const inside = Math.max(lower[i] + integer[i] / 2, Math.min(upper[i] - integer[i] / 2, x[i]));
      x[i] = integer[i] ? Math.round(inside) : inside;
    }
    project(context, plane, x, drawFreedom(context, x));
  }
  context.spend(batch.count * (200 + 40 * dimension));
}

export function withEqualityRepair(algorithm: Algorithm): Algorithm<Repairing> {
  return {
    summary: algorithm.summary,
    options: algorithm.options,
    firstPhase: algorithm.firstPhase,

    overhead(space, options) {
      const count = equalitiesOf(space).length;
      const repair =
        count && 1500 + 20 * space.dimension + space.cost.gradient + 3 * projectionWork(count, space.dimension);
      return algorithm.overhead(space, options) + repair;
    },

    create(context, options, starts) {
      return {
        inner: algorithm.create(context, options, starts),
        rows: equalitiesOf(context.space),
        plane: null,
        held: null,
      };
    },

    ask(state, context, batch) {
      if (state.held) {
        if (askNewtonStep(state, state.held, context, batch)) return true;
        release(state.held, batch);
        state.held = null;
        algorithm.tell(state.inner, context, batch);
      }
      if (!algorithm.ask(state.inner, context, batch)) return false;
      if (state.plane && batch.kind === "values" && batch.origin !== "placed")
        projectBatch(state.plane, context, batch);
      return true;
    },

    tell(state, context, batch) {
      if (state.held) tellNewtonStep(state, state.held, context, batch);
      else if (needsRepair(state, batch)) state.held = hold(context.space, batch);
      else algorithm.tell(state.inner, context, batch);
    },
  };
}
