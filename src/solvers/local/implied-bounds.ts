// What the constraints imply of the variables' bounds once some integers are fixed. A switch that is off holds its
// flows at 0, and one choice of a group rules out the others; a wrong choice is often seen at once, without a descent.
import type { Problem } from "../../evaluate/problem.ts";
import { FEASIBLE_VIOLATION } from "../../evaluate/violation.ts";
import { type Bounds, Box } from "../exact/bound/box.ts";
import { createNetwork } from "../exact/bound/network.ts";
import { propagate } from "../exact/bound/propagation.ts";
import type { Context } from "../solver.ts";
import type { Space } from "../space.ts";
import type { LocalSettings } from "./settings.ts";

/** Rows are held far more tightly than the run holds them, so that what they force is told apart from what is small. */
const SLACK = 1e-11;
/** A variable is held at a bound when it has this little room, and this share of the room that it had. */
const NO_ROOM = 1e-8;
/** A point that ties with the value to beat, to this share, is still wanted: it is evidence of convergence. */
const TIE_SHARE = 1e-7;

/** The box of the whole problem with each row allowed to be off by `slack`. Null if that holds no point, or there is no view. */
export function propagatedBox(problem: Problem, slack = FEASIBLE_VIOLATION): Box | null {
  const view = problem.model?.scalar();
  const rows = problem.evaluator?.constraints ?? [];
  if (!view) return null;
  const ranges = rows.map(({ equality }) => ({ lower: equality ? -slack : -Infinity, upper: slack }));
  const box = new Box(createNetwork({ view, variables: problem, ranges }));
  box.reset();
  return propagate(box) ? box : null;
}

/** Scratch: every use begins with `begin`. Variables are numbered as in the space. */
export class ImpliedBounds {
  readonly #box: Box;
  readonly #whole: Bounds;
  readonly #saved: Bounds;
  readonly #problem: Problem;
  /** The problem's index of each variable. */
  readonly #indices: number[];

  constructor(problem: Problem, box: Box) {
    this.#box = box;
    this.#whole = box.copy();
    this.#saved = box.copy();
    this.#problem = problem;
    this.#indices = [...problem.lower.keys()].filter((i) => problem.lower[i] < problem.upper[i]);
    box.work = 0;
  }

  /** Starts from the points whose minimised value is at most `toBeat`. */
  begin(toBeat = Infinity): void {
    const box = this.#box;
    const { objective } = box.network.view;
    const most = toBeat + TIE_SHARE * Math.abs(toBeat);
    box.load(this.#whole);
    if (this.#problem.sign > 0) box.narrow(objective, -Infinity, most);
    else box.narrow(objective, -most, Infinity);
    if (!propagate(box)) box.load(this.#whole);
  }

  /** Fixes the integers at their values in x, or leaves all as it was and returns false if that cannot be. */
  fix(integers: readonly number[], x: Float64Array): boolean {
    const box = this.#box;
    if (integers.some((i) => this.nearestAllowed(i, x[i]) !== x[i])) return false;
    if (integers.every((i) => this.isFixed(i))) return true;
    for (const side of ["lower", "upper", "state"] as const) this.#saved[side].set(box[side]);
    box.work += box.lower.length;
    for (const i of integers) box.narrow(this.#indices[i], x[i], x[i]);
    if (propagate(box)) return true;
    box.load(this.#saved);
    return false;
  }

  isFixed(i: number): boolean {
    return this.#box.isPoint(this.#indices[i]);
  }

  nearestAllowed(i: number, x: number): number {
    return Math.max(this.#box.lower[this.#indices[i]], Math.min(this.#box.upper[this.#indices[i]], x));
  }

  /** For a descent: the integers' ranges, and the continuous variables that are held at a bound. Charges all the work. */
  finish(context: Context): LocalSettings["bounds"] {
    const { space } = context;
    const box = this.#box;
    const problem = this.#problem;
    const lower = space.lower.map((end, i) => end + space.integer[i] / 2);
    const upper = space.upper.map((end, i) => end - space.integer[i] / 2);
    for (const [i, at] of this.#indices.entries()) {
      const room =
        NO_ROOM * Math.min(1, this.#whole.upper[at] - problem.lower[at], problem.upper[at] - this.#whole.lower[at]);
      if (space.integer[i]) [lower[i], upper[i]] = [this.nearestAllowed(i, lower[i]), this.nearestAllowed(i, upper[i])];
      else if (box.upper[at] - problem.lower[at] <= room) upper[i] = lower[i];
      else if (problem.upper[at] - box.lower[at] <= room) lower[i] = upper[i];
    }
    context.spend(box.work + 40 * space.dimension);
    box.work = 0;
    return { lower, upper };
  }
}

const known = new WeakMap<Space, ImpliedBounds | null>();

export function impliedBoundsOf({ space, translation: { problem } }: Context): ImpliedBounds | null {
  if (!known.has(space)) {
    const box = propagatedBox(problem, SLACK);
    known.set(space, box && new ImpliedBounds(problem, box));
  }
  return known.get(space) ?? null;
}
