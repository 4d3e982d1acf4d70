// The formulas that every trial of an external problem meets. They cost next to nothing beside a trial, so a point that
// breaks them is moved until it meets them: by Newton's method where it can be, and otherwise by changing an integer.
import type { Evaluator } from "../../evaluate/evaluator.ts";
import { violationOf } from "../../evaluate/violation.ts";
import { dot } from "../../math/cholesky.ts";
import { Random } from "../../math/random.ts";
import { project } from "../../solvers/global/repair/projection.ts";
import { logUniform, randomPoint } from "../../solvers/regions.ts";
import type { Context } from "../../solvers/solver.ts";
import { sizesAt } from "../../solvers/space.ts";
import type { Coordinates } from "../coordinates.ts";
import { measureScales, tolerancesAt } from "../feasibility.ts";

/** The random points that show each row's typical size. */
const SURVEY_POINTS = 9;
/** In each variable's size: the step of central differences, and how far inside an inequality a point is put. */
const DIFFERENCE_STEP = 1e-6;
const INSET = 1e-12;
/** An equality is met within this share of its typical size, which is about its rounding error. */
const EQUALITY_ACCURACY = 1e-14;
/** The moves that one repair may make: these, and some more for each integer. */
const MOVES = { least: 20, perInteger: 4 };
/** For one Newton step: how often further rows are held, and how often a step that does not help is halved. */
const HOLDING_PASSES = 5;
const NEWTON_HALVINGS = 4;
/** Where a step leaves more than this share of the miss, an integer may be in the way. */
const SLOW_PROGRESS = 0.9;
/** The random changes that are tried in search of one that helps. */
const TRIES_PER_INTEGER = 8;
/** The shortest change of a log-scaled integer, in its logarithm. */
const SHORTEST_RATIO = 0.01;
/** The work of translating a point for the evaluator, beside that of each variable. */
const CALL_WORK = 500;

export class Formulas {
  /** The typical size of each row. */
  readonly scales: Float64Array;
  readonly #coordinates: Coordinates;
  readonly #evaluator: Evaluator;
  /** The space's variables that are whole numbers to the caller, and the others. */
  readonly #discrete: number[];
  readonly #smooth: number[];
  readonly #work: number;
  readonly #ignored = new Float64Array(1);

  constructor(coordinates: Coordinates, evaluator: Evaluator) {
    const { space, problem } = coordinates;
    this.#coordinates = coordinates;
    this.#evaluator = evaluator;
    this.#work = CALL_WORK + 20 * problem.dimension + evaluator.cost.value;
    const isWhole = problem.integer.filter((_, i) => problem.lower[i] < problem.upper[i]);
    this.#discrete = [...isWhole.keys()].filter((i) => isWhole[i]);
    this.#smooth = [...isWhole.keys()].filter((i) => !isWhole[i]);
    const random = new Random("formulas");
    const survey = Array.from({ length: SURVEY_POINTS }, () => {
      const x = randomPoint(random, space.box).map((value, i) => (space.integer[i] ? Math.round(value) : value));
      return [...this.valuesAt(x)];
    });
    const constraints = Float64Array.from(survey.flat());
    this.scales = measureScales(evaluator.constraints, { constraints, count: SURVEY_POINTS });
  }

  /** c(x) for each row. */
  valuesAt(x: Float64Array): Float64Array {
    const values = new Float64Array(this.#evaluator.constraints.length);
    this.#evaluator.evaluate(Float64Array.from(this.#coordinates.toProblem(x)), 1, this.#ignored, values);
    return values;
  }

  /** A row of slopes for each formula; 0 along the integers. */
  jacobianAt(context: Context, x: Float64Array): Float64Array {
    const { dimension, lower, upper } = context.space;
    const jacobian = new Float64Array(this.scales.length * dimension);
    const sizes = sizesAt(context.space, x);
    for (const i of this.#smooth) {
      const from = Math.max(lower[i], x[i] - DIFFERENCE_STEP * sizes[i]);
      const to = Math.min(upper[i], x[i] + DIFFERENCE_STEP * sizes[i]);
      const [before, after] = [from, to].map((end) => this.valuesAt(x.with(i, end)));
      for (let j = 0; j < before.length; j++) {
        const slope = (after[j] - before[j]) / (to - from);
        jacobian[j * dimension + i] = Number.isFinite(slope) ? slope : 0;
      }
    }
    context.spend(2 * this.#smooth.length * this.#work);
    return jacobian;
  }

  /**
   * Moves x until it meets the formulas, and returns whether it does. A probe of a gradient is put about `probeStep`
   * inside, each at its own depth, so that the probes around a corner still span every direction.
   */
  admit(context: Context, x: Float64Array, probeStep = 0): boolean {
    let miss = this.#missAt(context, x);
    for (let left = MOVES.least + MOVES.perInteger * this.#discrete.length; miss > 0 && left > 0; left--) {
      let next = this.#takeNewtonStep(context, x, miss, probeStep);
      if (next > SLOW_PROGRESS * miss) next = this.#changeInteger(context, x, next);
      if (next === miss) break;
      miss = next;
    }
    if (miss === 0) return true;
    const tolerances = tolerancesAt(this.#coordinates.problem, this.#coordinates.toProblem(x));
    return this.valuesAt(x).every((c, j) => violationOf(this.#evaluator.constraints[j], c) <= tolerances[j]);
  }

  /** The sum of the violations, each in its row's scale; Infinity where a formula has no value. */
  #missAt(context: Context, x: Float64Array): number {
    context.spend(this.#work);
    return this.valuesAt(x).reduce((sum, c, j) => {
      const shape = this.#evaluator.constraints[j];
      const miss = violationOf(shape, c) / this.scales[j];
      if (!Number.isFinite(c)) return Number.POSITIVE_INFINITY;
      return shape.equality && miss <= EQUALITY_ACCURACY ? sum : sum + miss;
    }, 0);
  }

  /** Steps onto the equalities and the broken rows, if that helps. Returns the miss. */
  #takeNewtonStep(context: Context, x: Float64Array, miss: number, probeStep: number): number {
    if (this.#smooth.length === 0 || !Number.isFinite(miss)) return miss;
    const { dimension } = context.space;
    const shapes = this.#evaluator.constraints;
    const sizes = sizesAt(context.space, x);
    const [all, c] = [this.jacobianAt(context, x), this.valuesAt(x)];
    const slopesOf = (j: number): Float64Array => all.subarray(j * dimension, (j + 1) * dimension);
    const targetOf = (j: number): number => {
      const depth = shapes[j].equality ? 0 : probeStep ? probeStep * context.random.uniform() : INSET;
      const steepness = slopesOf(j).map((slope, i) => slope * sizes[i]);
      return c[j] + depth * Math.sqrt(dot(steepness, steepness, dimension));
    };
    // A step onto some rows may break others, which are then held too.
    const held: number[] = [];
    let next = x.slice();
    for (let pass = 0; pass < HOLDING_PASSES; pass++) {
      const step = next.map((end, i) => end - x[i]);
      const isBroken = (j: number): boolean => shapes[j].equality || c[j] + dot(slopesOf(j), step, dimension) > 0;
      const broken = [...c.keys()].filter((j) => !held.includes(j) && isBroken(j) && slopesOf(j).some(Boolean));
      if (broken.length === 0) break;
      held.push(...broken);
      const jacobian = Float64Array.from(held.flatMap((j) => [...slopesOf(j)]));
      const freedom = sizes.map((size) => size * size);
      for (const i of this.#discrete) freedom[i] = 0;
      next = x.slice();
      project(context, { point: x, values: Float64Array.from(held, targetOf), jacobian }, next, freedom);
    }
    for (let k = 0; k < NEWTON_HALVINGS; k++, next = next.map((end, i) => (x[i] + end) / 2)) {
      const nextMiss = this.#missAt(context, next);
      if (nextMiss >= miss) continue;
      x.set(next);
      return nextMiss;
    }
    return miss;
  }

  /** Makes the first of some random changes that helps. Returns the miss. */
  #changeInteger(context: Context, x: Float64Array, miss: number): number {
    const { random, space } = context;
    const { lower, upper, integer, box } = space;
    for (let k = 0; k < TRIES_PER_INTEGER * this.#discrete.length; k++) {
      const i = this.#discrete[random.below(this.#discrete.length)];
      const distance = logUniform(random, integer[i] ? 1 : SHORTEST_RATIO, box.width[i]);
      const moved = x[i] + (random.below(2) ? 1 : -1) * (integer[i] ? Math.floor(distance) : distance);
      const inside = Math.max(lower[i] + integer[i] / 2, Math.min(upper[i] - integer[i] / 2, moved));
      const nextMiss = this.#missAt(context, x.with(i, inside));
      if (nextMiss >= miss) continue;
      x[i] = inside;
      return nextMiss;
    }
    return miss;
  }
}
