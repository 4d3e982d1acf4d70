// The box as a unit cube, in which only the values that the caller can be given occur.
import { exp, log } from "../../math/elementary.ts";
import { logUniform } from "../regions.ts";
import type { Context } from "../solver.ts";

/** The length of a random move, as a share of the range. */
const MOVE = { least: 0.003, most: 0.4 };
/** The variables that a move changes on average, beside the one that it must. */
const MOVED_VARIABLES = 1.5;

export class Cube {
  /** 1 for `choices`. */
  readonly unordered: Uint8Array;
  /** The caller's bounds of each whole number that is searched by ratios, which looks continuous in the space. */
  readonly #ratioBounds: ({ least: number; most: number } | null)[];
  readonly #context: Context;

  constructor(context: Context) {
    const { lower, upper, unordered, integer, logScale } = context.translation.problem;
    const free = [...lower.keys()].filter((i) => lower[i] < upper[i]);
    this.#context = context;
    this.unordered = Uint8Array.from(free, (i) => unordered[i]);
    this.#ratioBounds = free.map((i) => (integer[i] && logScale[i] ? { least: lower[i], most: upper[i] } : null));
  }

  fromSpace(x: Float64Array): Float64Array {
    const { lower, width } = this.#context.space.box;
    return x.map((value, i) => (value - lower[i]) / width[i]);
  }

  toSpace(point: Float64Array): Float64Array {
    const { lower, upper, width } = this.#context.space.box;
    return point.map((share, i) => (share === 1 ? upper[i] : lower[i] + share * width[i]));
  }

  randomPoint(): Float64Array {
    const { random, space } = this.#context;
    return space.lower.map((_, i) => this.#snapped(i, random.uniform()));
  }

  /** A Latin hypercube: each variable's range is cut into `count` parts, and each part has one point. */
  design(count: number): Float64Array[] {
    const { random, space } = this.#context;
    const points = Array.from({ length: count }, () => new Float64Array(space.dimension));
    for (let i = 0; i < space.dimension; i++) {
      const parts = [...points.keys()];
      for (const point of points)
        point[i] = this.#snapped(i, (parts.splice(random.below(parts.length), 1)[0] + random.uniform()) / count);
    }
    return points;
  }

  /** A point that differs in a few variables, by a step of any size. */
  neighbourOf(point: Float64Array): Float64Array {
    const { random, space } = this.#context;
    const { dimension, integer, box } = space;
    const length = logUniform(random, MOVE.least, MOVE.most);
    const certain = random.below(dimension);
    const moved = point.slice();
    for (let i = 0; i < dimension; i++) {
      if (i !== certain && (this.unordered[i] || random.uniform() * dimension > MOVED_VARIABLES)) continue;
      const step = length * random.normal();
      const least = integer[i] && i === certain ? 1 / box.width[i] : 0;
      const share = this.unordered[i] ? random.uniform() : point[i] + Math.sign(step) * Math.max(Math.abs(step), least);
      moved[i] = this.#snapped(i, share);
    }
    return moved;
  }

  /** The nearest share of variable i that can be tried. */
  #snapped(i: number, share: number): number {
    const { integer, box } = this.#context.space;
    const width = box.width[i];
    const inside = Math.max(0, Math.min(1, share));
    if (integer[i]) return (Math.min(width - 1, Math.floor(inside * width)) + 0.5) / width;
    const bounds = this.#ratioBounds[i];
    if (!bounds) return inside;
    const span = log(bounds.most / bounds.least);
    return log(Math.round(bounds.least * exp(inside * span)) / bounds.least) / span;
  }
}
