// Many points may give one curve: a width of either sign, a frequency or its alias, two like terms in either order.
// The search ends at any of them, and the report gives the one that a person expects. Nothing is assumed of the formula:
// a change is tried, the linear parameters are solved for again, and it is kept only if the curve is the same.
import { Projection } from "../../evaluate/fit/projection.ts";
import { valueAt } from "../../evaluate/fit/row-program.ts";
import { curveAt } from "../../evaluate/fit/sample.ts";
import type { Problem } from "../../evaluate/problem.ts";
import { constantDivisorsOf, exchangesOf, featuresOf } from "../../model/fit/anatomy.ts";
import type { Fit } from "../../model/fit/fit.ts";
import type { RowTerm } from "../../model/fit/formula.ts";
import { LOSSES } from "../../model/fit/losses.ts";
import { aliasesOf, describeWaves, phaseDistance, startingAt, type Wave } from "./waves.ts";

/** Two curves are the same if their squared distance is below these shares of the loss and of their own squares. */
const SAME_CURVE = { loss: 1e-8, curve: 1e-26 };
/** Measures of oddness that differ by less are equal. */
const SAME_ODDNESS = 1e-6;
/** This is done outside the run's budget, so it is cut off after so much work. */
const MOST_WORK = 5e7;

interface Symmetries {
  projection: Projection;
  features: number[][];
  waves: Wave[];
  /** People write these so that they are positive. */
  divisors: RowTerm[];
}

function total(numbers: readonly number[]): number {
  return numbers.reduce((sum, number) => sum + number, 0);
}

/** How unexpected a point is, by measures of falling importance. */
function oddnessOf({ projection, features, waves, divisors }: Symmetries, x: Float64Array): number[] {
  const { box, linear, curved, rows } = projection;
  const negatives = (places: readonly number[]): number =>
    places.filter((i) => x[i] < 0 && !waves.some(({ phase }) => phase?.place === i)).length;
  const leaders = features.map(
    (places) => x[places.find((i) => features.every((other) => other === places || !other.includes(i))) ?? places[0]],
  );
  return [
    total(Array.from(box.initial, (guess, i) => Math.abs(x[i] - guess) / (Math.abs(x[i]) + Math.abs(guess)) || 0)),
    total(waves.map(({ turns }) => Math.abs(turns(x)))),
    negatives(curved),
    negatives(linear),
    divisors.filter((divisor) => valueAt(divisor, x, rows, 0) < 0).length,
    total(waves.map((wave) => phaseDistance(wave, box, x))),
    total(leaders.map((leader, k) => leaders.slice(k).filter((later) => later < leader).length)),
  ];
}

function isLessOdd(a: readonly number[], b: readonly number[]): boolean {
  const telling = a.findIndex((measure, k) => !(Math.abs(measure - b[k]) <= SAME_ODDNESS * Math.max(1, b[k])));
  return telling >= 0 && a[telling] < b[telling];
}

function* changesOf(
  { projection: { box, curved }, features, waves }: Symmetries,
  x: Float64Array,
): Generator<Float64Array> {
  const flipped = (point: Float64Array, i: number): Float64Array => point.with(i, -point[i]);
  const negative = curved.filter((i) => x[i] < 0);
  for (const wave of waves) {
    yield* aliasesOf(wave, waves, box, x);
    const opposite = startingAt(wave, box, x, wave.start(x) + Math.PI);
    yield* [startingAt(wave, box, x, wave.start(x)), opposite, ...negative.map((i) => flipped(opposite, i))];
  }
  for (const i of curved) if (x[i] < 0 || box.initial[i] < 0) yield flipped(x, i);
  for (const feature of features) {
    if (feature.length > 2 && feature.some((i) => x[i] < 0)) yield feature.reduce(flipped, x);
  }
  for (const exchange of exchangesOf(features)) {
    const swapped = exchange(x);
    yield swapped;
    if (negative.length > 0) yield curved.filter((i) => swapped[i] < 0).reduce(flipped, swapped);
  }
  for (const i of negative) for (const j of curved) if (j !== i) yield flipped(flipped(x, i), j);
}

/** The least odd point with the same curve as x, and the squared distance between curves that counts as none. */
export function expectedPoint(
  problem: Problem,
  fit: Fit,
  x: Float64Array,
  loss: number,
  rivals: readonly Float64Array[],
): { point: Float64Array; slack: number } {
  const projection = new Projection({ ...fit, loss: LOSSES.squares }, problem, curveAt(fit, x));
  const { curved, observedLength } = projection;
  const features = featuresOf(fit.formula, curved);
  const symmetries = {
    projection,
    features,
    waves: describeWaves(fit, curved, x),
    divisors: constantDivisorsOf(fit.formula),
  };
  const slack = SAME_CURVE.loss * loss + SAME_CURVE.curve * observedLength * observedLength;
  const lessOddThan = (point: Float64Array): Float64Array | null => {
    const oddness = oddnessOf(symmetries, point);
    for (const change of changesOf(symmetries, point)) {
      if (projection.work > MOST_WORK) break;
      const other = change.slice();
      const isAllowed = other.every((value, i) => value >= problem.lower[i] && value <= problem.upper[i]);
      if (isAllowed && projection.project(other) <= slack && isLessOdd(oddnessOf(symmetries, other), oddness))
        return other;
    }
    return null;
  };
  const tidied = (start: Float64Array): Float64Array => {
    let point = start;
    for (let next = lessOddThan(start); next; next = lessOddThan(next)) point = next;
    return point;
  };
  let point = tidied(x);
  // The search may have met the same curve by a symmetry that no simple change reaches.
  for (const rival of rivals) {
    if ((symmetries.divisors.length === 0 && point.every((value) => value >= 0)) || projection.work > MOST_WORK) break;
    const other = projection.project(rival) <= slack ? tidied(rival) : point;
    if (isLessOdd(oddnessOf(symmetries, other), oddnessOf(symmetries, point))) point = other;
  }
  return { point, slack };
}
