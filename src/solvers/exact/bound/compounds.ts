// Small formulas that are convex or concave as a whole, though their operators one by one are not. Their planes are in
// terms of their leaves, and so pass over the nodes between.
import { log, pow } from "../../../math/elementary.ts";
import { OPERATOR_AT, OPERATORS, type Operator } from "../../../model/operators/table.ts";
import { Kind, type ScalarView } from "../../../model/scalar/view.ts";
import { ROUNDING } from "../simplex/program.ts";
import type { Box } from "./box.ts";
import type { Curve } from "./curves.ts";
import { argumentsOf, exponentOf } from "./network.ts";
import type { Plane } from "./plane.ts";
import { type Shortcut, Side, shapeOf } from "./sides.ts";

/** A tangent keeps this share of a leaf's size away from 0, where its slope may be infinite. */
const ZERO_MARGIN = 1e-7;
const MOST_FACTORS = 64;

export interface Compound extends Shortcut {
  /** The Side bits on which its planes touch it everywhere, and those on which it has planes at all. */
  readonly exactSides: number;
  readonly sides: number;
  value(at: readonly number[]): number;
  /** Writes the plane that is closest where the leaves have these values. */
  write(plane: Plane, side: number, at: readonly number[], curve: Curve): boolean;
}

const operatorOf = ({ ops }: ScalarView, node: number): Operator | undefined => OPERATOR_AT[ops[node]];

function awayFromZero(box: Box, leaf: number, value: number): number {
  return Math.max(value, box.lower[leaf], ZERO_MARGIN * Math.min(1, box.upper[leaf]));
}

function hasExactWeights({ starts, weights, weightErrors, values, valueErrors }: ScalarView, sum: number): boolean {
  const isExact = (value: number, error: number): boolean => error <= 0.1 * ROUNDING * Math.abs(value);
  for (let k = starts[sum]; k < starts[sum + 1]; k++) if (!isExact(weights[k], weightErrors[k])) return false;
  return isExact(values[sum], valueErrors[sum]);
}

/** Reads a node as f(offset + slope · x/t) for the given t. */
export function asRatioCurve(
  view: ScalarView,
  node: number,
  t: number,
): { x: number; offset: number; slope: number } | null {
  const args = argumentsOf(view, node);
  if (!operatorOf(view, node) || !(args.length === 1 || Number.isFinite(exponentOf(view, node)))) return null;
  const isLine = view.ops[args[0]] === Kind.sum && argumentsOf(view, args[0]).length === 1;
  const ratio = isLine ? argumentsOf(view, args[0])[0] : args[0];
  const [x, divisor] = argumentsOf(view, ratio);
  if (operatorOf(view, ratio) !== OPERATORS.div || divisor !== t || (isLine && !hasExactWeights(view, args[0])))
    return null;
  return { x, offset: isLine ? view.values[args[0]] : 0, slope: isLine ? view.weights[view.starts[args[0]]] : 1 };
}

/** Reads a node as log(x/y) or log(x) for the given x, and returns y or, where there is none, x. Otherwise -1. */
export function asLogOfShare(view: ScalarView, node: number, x: number): number {
  if (operatorOf(view, node) !== OPERATORS.log) return -1;
  const [share] = argumentsOf(view, node);
  const [above, below] = argumentsOf(view, share);
  return share === x ? x : operatorOf(view, share) === OPERATORS.div && above === x && below !== x ? below : -1;
}

/** t·f(x/t) has the curvature of f where t > 0: each line under f, times t, is a plane under it. */
function perspective(box: Box, node: number, t: number, f: number): Compound | null {
  const { view } = box.network;
  const ratio = asRatioCurve(view, f, t);
  const [u, second = u] = argumentsOf(view, f);
  if (!ratio || !(box.lower[t] > 0) || ![f, u, ratio.x].every((part) => box.isNumber(part))) return null;
  const { x, offset, slope } = ratio;
  const sides = shapeOf(box, f) & Side.both;
  const argumentAt = (at: readonly number[]): number =>
    Math.max(box.lower[u], Math.min(box.upper[u], offset + (slope * at[1]) / at[0]));
  return {
    leaves: [t, x],
    exactSides: sides,
    sides,
    value: (at) => at[0] * OPERATOR_AT[view.ops[f]].value(offset + (slope * at[1]) / at[0], view.values[second]),
    write(plane, side, at, curve) {
      if (!curve.estimate(f, u, side, argumentAt(at))) return false;
      const [byU, least] = [plane.weights[1], plane.least];
      plane.begin(node, side, 0, 0);
      plane.add(t, byU * offset - least + ROUNDING * (Math.abs(byU * offset) + Math.abs(least)));
      plane.add(x, byU * slope);
      return true;
    },
  };
}

/** x·log(x/y) >= x·(log r + 1) - r·y for every r > 0. Without y, the chord is over it. */
function entropy(box: Box, node: number, x: number, logarithm: number): Compound | null {
  const y = asLogOfShare(box.network.view, logarithm, x);
  if (y < 0 || !box.isNumber(y) || !(box.lower[x] >= 0 && box.lower[y] >= 0)) return null;
  const isAlone = y === x;
  const heightAt = (a: number, b = 1): number => (a > 0 ? a * log(a / b) : 0);
  const writeChord = (plane: Plane): void => {
    const [from, until] = [box.lower[x], box.upper[x]];
    const slope = (heightAt(until) - heightAt(from)) / (until - from);
    const height = Math.max(heightAt(from) - slope * from, heightAt(until) - slope * until);
    plane.begin(node, -1, height, Math.abs(heightAt(from)) + Math.abs(heightAt(until)) + Math.abs(slope * until));
    plane.add(x, slope);
  };
  return {
    leaves: isAlone ? [x] : [x, y],
    exactSides: Side.below,
    sides: isAlone ? Side.both : Side.below,
    value: (at) => heightAt(at[0], at[1]),
    write(plane, side, at) {
      const r = awayFromZero(box, x, at[0]) / (isAlone ? 1 : awayFromZero(box, y, at[1]));
      if (side < 0) writeChord(plane);
      else {
        plane.begin(node, 1, isAlone ? -r : 0, 0);
        plane.add(x, ROUNDING * (Math.abs(log(r)) + 1) - log(r) - 1);
        if (!isAlone) plane.add(y, r);
      }
      return true;
    },
  };
}

/** √(c + Σ w·x²) is above its tangents by the inequality of Cauchy and Schwarz. */
function norm(box: Box, node: number): Compound | null {
  const { view } = box.network;
  const [sum] = argumentsOf(view, node);
  if (view.ops[sum] !== Kind.sum || !(view.values[sum] >= 0) || !hasExactWeights(view, sum)) return null;
  const squares = [...argumentsOf(view, sum)];
  const weights = view.weights.subarray(view.starts[sum], view.starts[sum + 1]);
  if (!squares.every((term, k) => operatorOf(view, term) === OPERATORS.square && weights[k] > 0)) return null;
  const leaves = squares.map((term) => argumentsOf(view, term)[0]);
  const value = (at: readonly number[]): number =>
    Math.sqrt(at.reduce((total, x, k) => total + weights[k] * x * x, view.values[sum]));
  return {
    leaves,
    exactSides: Side.below,
    sides: Side.below,
    keepsInner: true,
    value,
    write(plane, _, at) {
      const length = value(at) * (1 + ROUNDING * at.length);
      plane.begin(node, 1, view.values[sum] / length, 0);
      for (const [k, leaf] of leaves.entries()) plane.add(leaf, (-weights[k] * at[k]) / length);
      return length > 1e-100;
    },
  };
}

/** Reads a node as factor · Π leaf^power, with no leaf below 0. */
function asMonomial(box: Box, root: number): { factor: number; powers: Map<number, number> } | null {
  const { view } = box.network;
  const powers = new Map<number, number>();
  const pending: [node: number, power: number][] = [[root, 1]];
  let factor = 1;
  for (let count = 0; pending.length > 0; count++) {
    const [node, power] = pending.pop() as [number, number];
    if (!box.isNumber(node) || count > MOST_FACTORS) return null;
    const operator = operatorOf(view, node);
    const [a, b] = argumentsOf(view, node);
    if (operator === OPERATORS.mul) pending.push([a, power], [b, power]);
    else if (operator === OPERATORS.div) pending.push([a, power], [b, -power]);
    else if (Number.isFinite(exponentOf(view, node))) pending.push([a, power * exponentOf(view, node)]);
    else if (!(box.lower[node] >= 0)) return null;
    else if (view.ops[node] === Kind.constant) factor *= pow(view.values[node], power);
    else powers.set(node, (powers.get(node) ?? 0) + power);
  }
  return { factor, powers };
}

/** Π x^p is concave if the powers are positive and add up to at most 1; convex if none is positive, or one and they add up to at least 1. */
function monomial(box: Box, node: number): Compound | null {
  const { factor, powers } = asMonomial(box, node) ?? {};
  if (!factor || !powers || powers.size < 2) return null;
  const [leaves, exponents] = [[...powers.keys()], [...powers.values()]];
  const degree = exponents.reduce((total, power) => total + power);
  const positive = exponents.filter((power) => power > 0).length;
  const isConvex = positive === 0 || (positive === 1 && degree >= 1);
  if (!isConvex && !(positive === leaves.length && degree <= 1)) return null;
  const sides = isConvex ? Side.below : Side.above;
  const value = (at: readonly number[]): number => at.reduce((product, x, k) => product * pow(x, exponents[k]), factor);
  return {
    leaves,
    exactSides: sides,
    sides,
    value,
    write(plane, side, near) {
      const at = near.map((x, k) => awayFromZero(box, leaves[k], x));
      // The pad moves the whole plane, slopes and all, away from the function.
      const height = value(at) * (1 - side * ROUNDING * at.length);
      plane.begin(node, side, height * (1 - degree), height * (1 + Math.abs(degree)));
      for (const [k, leaf] of leaves.entries()) plane.add(leaf, (-side * height * exponents[k]) / at[k]);
      return height > 1e-100;
    },
  };
}

/** The compound that a node is throughout the box, if it has planes on all these sides. */
export function findCompound(box: Box, node: number, sides: number): Compound | null {
  const { view, needed } = box.network;
  const operator = operatorOf(view, node);
  if (!operator || !needed[node] || sides === 0) return null;
  const [a, b] = argumentsOf(view, node);
  const found = [
    ...(operator === OPERATORS.mul
      ? [entropy(box, node, a, b), entropy(box, node, b, a), perspective(box, node, a, b), perspective(box, node, b, a)]
      : []),
    operator === OPERATORS.sqrt ? norm(box, node) : null,
    monomial(box, node),
  ];
  return found.find((compound) => compound !== null && (sides & ~compound.sides) === 0) ?? null;
}
