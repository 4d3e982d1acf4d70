// Lines under or over a function of one argument. `side` is 1 for a line under it and -1 for one over it, and the
// code speaks of the first case: it reads side·f as the function.
import { State } from "../../../model/operators/intervals.ts";
import { Shape } from "../../../model/operators/rule.ts";
import { OPERATOR_AT, OPERATORS, type OperatorName } from "../../../model/operators/table.ts";
import { encloseNode, Kind, type ScalarView } from "../../../model/scalar/view.ts";
import { ROUNDING } from "../simplex/program.ts";
import type { Box } from "./box.ts";
import type { Plane } from "./plane.ts";
import { shapeOf } from "./sides.ts";

/** A function that is neither convex nor concave is bounded on this many pieces. */
const PIECES = 8;
/** A tangent keeps this far from an end, where the slope may be infinite or belong to the next piece. */
const END_MARGIN = 1e-6;
/** A steeper tangent would only upset the linear program, so one nearer to 0 is tried. */
const STEEPEST = 1e12;
const RETREAT = 0.25;
const MOST_RETREATS = 40;

const apply = (op: string, a: number, b?: number, c?: number): number => OPERATORS[op as OperatorName].value(a, b, c);

/** The derivative of an operator or a lookup by argument k, where its arguments are a and b and its value is y. */
export function slopeOf(view: ScalarView, node: number, k: number, y: number, a: number, b: number): number {
  if (view.ops[node] === Kind.lookup) return view.polylines[view.values[node]].slope(a);
  const { derivative } = OPERATOR_AT[view.ops[node]];
  if (derivative === "flat") return 0;
  let slope = 1;
  for (const factor of derivative<number>({ f: apply, y, a, b, k })) {
    if (factor === 0) return 0;
    slope *= factor;
  }
  return slope;
}

export class Curve {
  readonly #box: Box;
  readonly #plane: Plane;
  #node = 0;
  #arg = 0;
  #side = 1;
  /** From the last `#leastOver`: the enclosure's width, and whether the function is convex or concave there. */
  #spread = 0;
  #isConvex = false;
  #isConcave = false;
  readonly #xs = new Float64Array(2 * PIECES + 2);
  readonly #ys = new Float64Array(2 * PIECES + 2);

  constructor(box: Box, plane: Plane) {
    this.#box = box;
    this.#plane = plane;
  }

  /** Writes the line that is valid over the box and closest at `at`, if there is one. Only `arg` varies. */
  estimate(node: number, arg: number, side: number, at: number): boolean {
    const box = this.#box;
    const from = box.lower[arg];
    const until = box.upper[arg];
    this.#node = node;
    this.#arg = arg;
    this.#side = side;
    const shape = shapeOf(box, node);
    const x = Math.max(from, Math.min(until, at));
    if (shape & (side > 0 ? Shape.convex : Shape.concave)) {
      return (box.network.whole[arg] === 1 && this.#wholeChord(x)) || this.#tangent(x);
    }
    if (!(until - from < Infinity)) return false;
    return shape & Shape.affine ? this.#secant(from, until) : this.#hull(from, until, x);
  }

  /** A value that the function is not below on a piece; NaN if it may be undefined there. */
  #leastOver(from: number, until: number): number {
    const box = this.#box;
    const { lower, upper, state } = box;
    const node = this.#node;
    const arg = this.#arg;
    const [argLower, argUpper, least, most, known] = [lower[arg], upper[arg], lower[node], upper[node], state[node]];
    lower[arg] = from;
    upper[arg] = until;
    encloseNode(box.network.view, box, node);
    const value = state[node] >= State.partial ? Number.NaN : this.#side > 0 ? lower[node] : -upper[node];
    const shape = from < until ? shapeOf(box, node) : 0;
    this.#spread = upper[node] - lower[node];
    this.#isConvex = (shape & (this.#side > 0 ? Shape.convex : Shape.concave)) !== 0;
    this.#isConcave = (shape & (this.#side > 0 ? Shape.concave : Shape.convex)) !== 0;
    box.set(node, least, most, known);
    lower[arg] = argLower;
    upper[arg] = argUpper;
    box.work += 70 + 3 * (OPERATOR_AT[box.network.view.ops[node]]?.cost ?? 0);
    return value;
  }

  #slopeAt(x: number, y: number): number {
    const { network, lower } = this.#box;
    const { args, starts } = network.view;
    const a = args[starts[this.#node]];
    const b = args[starts[this.#node + 1] - 1];
    const isFirst = a === this.#arg;
    const side = this.#side;
    this.#box.work += 80;
    return (
      side *
      slopeOf(network.view, this.#node, Number(!isFirst), side * y, isFirst ? x : lower[a], isFirst ? lower[b] : x)
    );
  }

  /** The line through (x, y), lowered by `margin`. */
  #write(x: number, y: number, slope: number, margin = 0): boolean {
    const plane = this.#plane;
    plane.begin(this.#node, this.#side, this.#side * (y - slope * x - margin), Math.abs(y) + Math.abs(slope * x));
    plane.add(this.#arg, -slope);
    return plane.isFinite();
  }

  #tangent(at: number): boolean {
    const from = this.#box.lower[this.#arg];
    const until = this.#box.upper[this.#arg];
    const margin = END_MARGIN * Math.min(until - from, Math.max(1, Math.abs(at)));
    const home = Math.max(from, Math.min(until, 0));
    let x = Math.max(from + margin, Math.min(until - margin, at));
    for (let k = 0; k < MOST_RETREATS && from < x && x < until; k++) {
      const y = this.#leastOver(x, x);
      const slope = this.#slopeAt(x, y + this.#spread / 2);
      if (Math.abs(slope) <= STEEPEST) return this.#write(x, y, slope);
      x = home + RETREAT * (x - home);
    }
    return false;
  }

  /** At whole numbers a convex function is above each chord between two neighbours. */
  #wholeChord(at: number): boolean {
    const x = Math.min(Math.floor(at), this.#box.upper[this.#arg] - 1);
    if (!Number.isSafeInteger(x + 1)) return false;
    const y = this.#leastOver(x, x);
    const spread = this.#spread;
    const slope = this.#leastOver(x + 1, x + 1) - y;
    const doubt = spread + this.#spread;
    const margin = doubt && doubt * this.#box.width(this.#arg);
    return Math.abs(slope) <= STEEPEST && margin <= END_MARGIN * Math.abs(slope) && this.#write(x, y, slope, margin);
  }

  #secant(from: number, until: number): boolean {
    this.#xs[0] = from;
    this.#xs[1] = until;
    this.#ys[0] = this.#leastOver(from, from);
    this.#ys[1] = this.#leastOver(until, until);
    return this.#writeUnder(2, (this.#ys[1] - this.#ys[0]) / (until - from));
  }

  /** The highest line of this slope that is under the first `count` points. */
  #writeUnder(count: number, slope: number): boolean {
    let least = Infinity;
    for (let k = 0; k < count; k++) {
      const rise = slope * this.#xs[k];
      least = Math.min(least, this.#ys[k] - rise - ROUNDING * (Math.abs(this.#ys[k]) + Math.abs(rise)));
    }
    return this.#write(0, least, slope);
  }

  /** Writes the ends of a line that is under the function on one piece, as points k and k + 1. */
  #boundPiece(k: number, from: number, until: number): void {
    const ys = this.#ys;
    this.#xs[k] = from;
    this.#xs[k + 1] = until;
    ys[k] = ys[k + 1] = this.#leastOver(from, until);
    const middle = from / 2 + until / 2;
    if (Number.isNaN(ys[k])) return;
    if (this.#isConcave) {
      ys[k] = this.#leastOver(from, from);
      ys[k + 1] = this.#leastOver(until, until);
    } else if (this.#isConvex && from < middle && middle < until) {
      const y = this.#leastOver(middle, middle);
      const slope = this.#slopeAt(middle, y + this.#spread / 2);
      const margin = ROUNDING * (Math.abs(y) + Math.abs(slope * (until - from)));
      ys[k] = y + slope * (from - middle) - margin;
      ys[k + 1] = y + slope * (until - middle) - margin;
    }
  }

  /** The edge at x of the convex hull of the pieces' lines. One break is at 0, where many functions change curvature. */
  #hull(from: number, until: number, x: number): boolean {
    const xs = this.#xs;
    const ys = this.#ys;
    let count = 0;
    for (let piece = 1, start = from; piece <= PIECES; piece++) {
      const end = piece === PIECES ? until : Math.min(until, from + ((until - from) * piece) / PIECES);
      const cut = start < 0 && end > 0 ? 0 : start;
      if (cut > start) this.#boundPiece(2 * count++, start, cut);
      this.#boundPiece(2 * count++, cut, end);
      start = end;
    }
    let highest = Infinity;
    let slope = 0;
    for (let i = 0; i < 2 * count && xs[i] <= x; i++) {
      for (let j = 2 * count - 1; xs[j] >= x && xs[j] > xs[i]; j--) {
        const chord = (ys[j] - ys[i]) / (xs[j] - xs[i]);
        const height = ys[i] + chord * (x - xs[i]);
        // At an end all chords are equally high, and the edge is the one that falls fastest from there.
        if (height > highest || (height === highest && (x === from ? chord >= slope : chord <= slope))) continue;
        highest = height;
        slope = chord;
      }
    }
    this.#box.work += 400;
    return this.#writeUnder(2 * count, slope);
  }
}
