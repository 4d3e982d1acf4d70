// The box as a unit cube, in which only the values that the caller can be given occur.
import { logUniform } from "../regions.ts";
import type { Context } from "../solver.ts";

/** The length of a random move, as a share of the range. */
const MOVE = { least: 0.003, most: 0.4 };
/** The variables that a move changes on average, beside the one that it must. */
const MOVED_VARIABLES = 1.5;

export class Cube {
  /** 1 for `choices`. */
  readonly unordered: Uint8Array;
  /** Whole numbers that are searched by ratios look continuous in the space. */
  readonly #hasHiddenIntegers: boolean;
  readonly #context: Context;

  constructor(context: Context) {
    const { lower, upper, unordered, integer, logScale } = context.translation.problem;
    this.#context = context;
    this.unordered = unordered.filter((_, i) => lower[i] < upper[i]);
    this.#hasHiddenIntegers = integer.some((isInteger, i) => isInteger && logScale[i]);
  }

  fromSpace(x: Float64Array): Float64Array {
    const { lower, width } = this.#context.space.box;
    return x.map((value, i) => (value - lower[i]) / width[i]);
  }

  /** The nearest point that can be tried. */
  toSpace(point: Float64Array): Float64Array {
    const { space, translation } = this.#context;
    const { lower, upper, width } = space.box;
    const x = point.map((share, i) => {
      const margin = space.integer[i] / 2;
      const inside = Math.max(lower[i] + margin, Math.min(upper[i] - margin, lower[i] + share * width[i]));
      return margin ? Math.round(inside) : inside;
    });
    return this.#hasHiddenIntegers ? translation.toSpace(translation.toProblem(x)) : x;
  }

  randomPoint(): Float64Array {
    const { random, space } = this.#context;
    return this.#snapped(space.lower.map(() => random.uniform()));
  }

  /** A Latin hypercube: each variable's range is cut into `count` parts, and each part has one point. */
  design(count: number): Float64Array[] {
    const { random, space } = this.#context;
    const points = Array.from({ length: count }, () => new Float64Array(space.dimension));
    for (let i = 0; i < space.dimension; i++) {
      const parts = [...points.keys()];
      for (const point of points)
        point[i] = (parts.splice(random.below(parts.length), 1)[0] + random.uniform()) / count;
    }
    return points.map((point) => this.#snapped(point));
  }

  /** A point that differs in a few variables, by a step of any size. */
  neighbourOf(point: Float64Array): Float64Array {
    const { random, space } = this.#context;
    const { dimension, integer, box } = space;
    const length = logUniform(random, MOVE.least, MOVE.most);
    const certain = random.below(dimension);
    const moved = point.map((share, i) => {
      if (i !== certain && random.uniform() * dimension > MOVED_VARIABLES) return share;
      if (this.unordered[i]) return i === certain ? random.uniform() : share;
      const step = length * random.normal();
      return (
        share + (integer[i] && i === certain ? Math.sign(step) * Math.max(Math.abs(step), 1 / box.width[i]) : step)
      );
    });
    return this.#snapped(moved);
  }

  #snapped(point: Float64Array): Float64Array {
    return this.fromSpace(this.toSpace(point));
  }
}
