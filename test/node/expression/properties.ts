// What must hold for any seed. The tests try a few hundred, and scripts/fuzz-expressions.ts as many as it has time for.
// Each returns whether the case was well enough conditioned to be compared.
import assert from "node:assert/strict";
import seedrandom from "seedrandom";
import { buildProblem } from "../../../src/evaluate/problem.ts";
import { InputError } from "../../../src/model/input-error.ts";
import { Intervals } from "../../../src/model/operators/intervals.ts";
import { encloseView, evaluateView } from "../../../src/model/scalar/view.ts";
import { DATA, SIZE, termMaker } from "./random-terms.ts";
import { differentiateAt, evaluateAt, problemAt, relativeError, series } from "./support.ts";

const VARIABLES = { a: 0, b: 0, x: series(SIZE, () => 0) };

function start(seed) {
  const random = seedrandom(`${seed}`);
  return { random, make: termMaker(random) };
}

function build(expression, constraints: string[] = []) {
  return buildProblem(problemAt(expression, VARIABLES, { data: DATA, constraints }).spec);
}

function compile(expression, constraints: string[] = []) {
  return build(expression, constraints).evaluator;
}

/** How far the naive value moves when its roundings go other ways. */
function roundingSpread(term, point, random) {
  const jitter = (value) =>
    Number.isInteger(value) && Math.abs(value) < 1e9 ? value : value * (1 + 4e-15 * (random() - 0.5));
  const exact = term.value(point);
  return Math.max(...series(6, () => Math.abs(term.value(point, jitter) - exact)));
}

/** Central differences of a list of functions, one row for each variable; null where two step sizes disagree. */
function differences(functions, point) {
  const slopes = (step) =>
    point.flatMap((_, k) => {
      const [up, down] = [step, -step].map((move) => functions(point.with(k, point[k] + move)));
      return up.map((value, row) => (value - down[row]) / (2 * step));
    });
  const [coarse, fine] = [slopes(3e-5), slopes(1e-5)];
  const size = Math.max(...functions(point).map(Math.abs));
  const isSmooth = relativeError(coarse, fine) < 1e-7 && fine.some((slope) => Math.abs(slope) > 1e-3 * size);
  return isSmooth ? fine : null;
}

export function agreesWithNaiveEvaluator(seed) {
  const { random, make } = start(seed);
  const [term, point] = [make.anyText(), make.point()];
  const { value } = evaluateAt(compile(term.text), point);
  const expected = term.value(point);
  const tolerance = 100 * roundingSpread(term, point, random) + 1e-12 * Math.abs(expected);
  if (!(tolerance < 1e-6 * Math.abs(expected) + 1e-9)) return false;
  assert.ok(Math.abs(value - expected) <= tolerance + 1e-13, `${term.text} is ${expected}, not ${value}`);
  return true;
}

export function agreesWithDifferences(seed) {
  const { make } = start(seed);
  const [term, other, point] = [make.anyText(), make.anyText(), make.point()];
  const expected = differences((x) => [term.value(x)], point);
  if (!expected) return false;
  const { gradient } = differentiateAt(compile(term.text), point);
  const { jacobian } = differentiateAt(compile(other.text, [`${other.text} == 1`, `${term.text} <= 0`]), point);
  for (const actual of [gradient, jacobian.slice(point.length)]) {
    assert.ok(relativeError(actual, expected) < 1e-5, `${term.text} has the slopes ${expected}, not ${actual}`);
  }
  return true;
}

export function gaussNewtonAgreesWithDifferences(seed) {
  const { make } = start(seed);
  const [term, point] = [make.sumOfSquares(), make.point()];
  const weights = term.squares(point).map(([weight]) => weight);
  if (weights.length > 2000 || !weights.some(Boolean)) return false;
  const slopes = differences((x) => term.squares(x).map(([weight, r]) => Math.sqrt(2 * weight) * r), point);
  if (!slopes) return false;
  const column = (k) => slopes.slice(k * weights.length, (k + 1) * weights.length);
  const dot = (u, v) => u.reduce((total, value, row) => total + value * v[row], 0);
  const expected = point.flatMap((_, i) => point.map((_, j) => dot(column(i), column(j))));
  const evaluator = compile(term.text);
  const { gaussNewton, gradient } = differentiateAt(evaluator, point);
  assert.ok(gaussNewton && relativeError(gaussNewton, expected) < 1e-5, `${term.text} has a wrong matrix`);
  assert.deepEqual(gradient, differentiateAt(evaluator, point, false).gradient);
  return true;
}

export function ignoresBatchAndHistory(seed) {
  const { random, make } = start(seed);
  const evaluator = compile(make.anyText().text, [`${make.anyText().text} >= 0`, `${make.anyText().text} == a`]);
  const count = 1 + Math.floor(70 * random());
  const points = series(count, make.point);
  const [values, constraints] = [new Float64Array(count), new Float64Array(2 * count)];
  const derivatives = differentiateAt(evaluator, points[0]);
  evaluator.evaluate(Float64Array.from(points.flat()), count, values, constraints);
  differentiateAt(evaluator, make.point());
  assert.deepEqual(differentiateAt(evaluator, points[0]), derivatives);
  evaluateAt(compile(make.anyText().text), points[0]);
  const singly = points.map((point) => evaluateAt(evaluator, point));
  assert.deepEqual(
    [...values],
    singly.map(({ value }) => value),
  );
  assert.deepEqual(
    [...constraints],
    singly.flatMap((result) => result.constraints),
  );
  return true;
}

export function scalarViewAgreesWithEvaluator(seed) {
  const { random, make } = start(seed);
  const [term, point] = [make.anyText(), make.point()];
  const { model, evaluator } = build("a", [`${term.text} >= 0`]);
  const view = model.scalar();
  // A division by a constant 0 is undefined to the view, even where the evaluator gets a number from its infinity.
  if (!view.weights.every(Number.isFinite) || view.values.some(Number.isNaN)) return false;
  const values = new Float64Array(view.size);
  evaluateView(view, point, values);
  const [expected] = evaluateAt(evaluator, point).constraints;
  const tolerance = 100 * roundingSpread(term, point, random) + 1e-12 * Math.abs(expected) + 1e-13;
  if (!(tolerance < 1e-6 * Math.abs(expected) + 1e-9)) return false;
  const value = values[view.rows[0]];
  assert.ok(Math.abs(value - expected) <= tolerance, `${term.text} is ${-expected}, not ${-value}`);

  const reach = () => [0, 1e-9, 0.1, 3, Infinity][Math.floor(5 * random() ** 2)] * random();
  const slots = new Intervals(view.size);
  const [lower, upper] = [-1, 1].map((side) => Float64Array.from(point, (x) => x + side * reach()));
  encloseView(view, lower, upper, slots);
  const [low, high] = [slots.lower[view.rows[0]], slots.upper[view.rows[0]]];
  assert.ok(low <= expected + tolerance && expected - tolerance <= high, `${term.text} leaves [${-high}, ${-low}]`);
  return true;
}

const PIECES = [
  ..."+-*/^()[],;=<>.!%|&{}#\\\"'\n\t\0\u00a0−×·÷≤≥π²³⁻αé\ud800💥",
  ...["**", "..", "<=", ">=", "==", "!=", " for ", " in ", "sum(", "prod(", "if(", "len(", "min(", "np.", "range("],
  ...["x", "a", "t", "A", "i0", "d", "e", "constructor", "__proto__", "toString(", "0", "-1", "0.5", "1e308", "1e999"],
  ...["99999", "1e15", "(0/0)", "(1/0)"],
];

/** Damages a valid text. Returns whether it still compiled. */
export function survivesDamage(seed) {
  const { random, make } = start(seed);
  const below = (count) => Math.floor(random() * count);
  const isConstraint = below(3) === 0;
  let text = below(10) === 0 ? "" : `${make.anyText().text}${isConstraint ? " <= 1" : ""}`;
  for (let edits = 1 + below(text ? 3 : 12); edits > 0; edits--) {
    const at = below(text.length + 1);
    const piece = [PIECES[below(PIECES.length)], "", text.slice(below(text.length)).slice(0, below(20))][below(4) % 3];
    text = text.slice(0, at) + piece + text.slice(at + below(3));
  }
  try {
    const evaluator = isConstraint ? compile("a", [text]) : compile(text);
    evaluateAt(evaluator, make.point());
    differentiateAt(evaluator, make.point());
    return true;
  } catch (error) {
    if (!(error instanceof InputError)) throw new Error(`${JSON.stringify(text)} broke the compiler`, { cause: error });
    assert.equal(error.pointer, isConstraint ? "/problem/constraints/0" : "/problem/expression");
    assert.ok(error.position >= 0 && error.position <= text.length, `${text}: position ${error.position}`);
    assert.ok(error.message.length < 400 && !error.message.includes("undefined"), `${text}: ${error.message}`);
    return false;
  }
}

export { enclosuresHold, shapesHold } from "./operator-properties.ts";
