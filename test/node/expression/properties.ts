// What must hold for any seed. The tests try a few hundred, and scripts/fuzz-expressions.ts as many as it has time for.
// Each returns whether the case was well enough conditioned to be compared.
import assert from "node:assert/strict";
import seedrandom from "seedrandom";
import { buildProblem } from "../../../src/evaluate/problem.ts";
import { InputError } from "../../../src/model/input-error.ts";
import { Intervals, State } from "../../../src/model/operators/intervals.ts";
import { encloseView, evaluateView } from "../../../src/model/scalar/view.ts";
import { DATA, SIZE, termMaker, Unknowable } from "./random-terms.ts";
import { differentiateAt, evaluateAt, relativeError, series } from "./support.ts";

const VARIABLES = [{ name: "a" }, { name: "b" }, { name: "x", size: SIZE }, { name: "M", size: [2, 3] }];
const ROOMY = { dimension: 256, constraints: 20_000 };

function start(seed) {
  const random = seedrandom(`${seed}`);
  const make = termMaker(random);
  const build = (expression, constraints: string[] = [], definitions = make.definitions) =>
    buildProblem({ kind: "expression", expression, variables: VARIABLES, data: DATA, constraints, definitions }, ROOMY);
  return { random, make, build, compile: (...texts) => build(...texts).evaluator };
}

/** Skips a case that the naive evaluator cannot judge, or that passes a limit of size. */
function whereKnown(property) {
  return (seed) => {
    try {
      return property(seed);
    } catch (error) {
      if (error instanceof Unknowable || (error instanceof InputError && error.message.includes("limit of")))
        return false;
      throw error;
    }
  };
}

/** A rounding that goes some other way. */
function jitterOf(random) {
  return (value) => (Number.isInteger(value) && Math.abs(value) < 1e9 ? value : value * (1 + 4e-15 * (random() - 0.5)));
}

/** How far the naive value moves when its roundings go other ways. */
function roundingSpread(term, point, random) {
  const jitter = jitterOf(random);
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

export const agreesWithNaiveEvaluator = whereKnown((seed) => {
  const { random, make, compile } = start(seed);
  const [term, point] = [make.anyText(), make.point()];
  const { value } = evaluateAt(compile(term.text), point);
  const expected = term.value(point);
  const tolerance = 100 * roundingSpread(term, point, random) + 1e-12 * Math.abs(expected);
  if (!(tolerance < 1e-6 * Math.abs(expected) + 1e-9)) return false;
  assert.ok(Math.abs(value - expected) <= tolerance + 1e-13, `${term.text} is ${expected}, not ${value}`);
  return true;
});

export const agreesWithDifferences = whereKnown((seed) => {
  const { make, compile } = start(seed);
  const [term, other, point] = [make.anyText(), make.anyText(), make.point()];
  const expected = differences((x) => [term.value(x)], point);
  if (!expected) return false;
  const { gradient } = differentiateAt(compile(term.text), point);
  const { jacobian } = differentiateAt(compile(other.text, [`${other.text} == 1`, `${term.text} <= 0`]), point);
  for (const actual of [gradient, jacobian.slice(point.length)]) {
    assert.ok(relativeError(actual, expected) < 1e-5, `${term.text} has the slopes ${expected}, not ${actual}`);
  }
  return true;
});

export const gaussNewtonAgreesWithDifferences = whereKnown((seed) => {
  const { make, compile } = start(seed);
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
});

export const ignoresBatchAndHistory = whereKnown((seed) => {
  const { random, make, compile } = start(seed);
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
});

export const scalarViewAgreesWithEvaluator = whereKnown((seed) => {
  const { random, make, build } = start(seed);
  const [term, point] = [make.anyText(), make.point()];
  const { model, evaluator } = build("a", [`${term.text} >= 0`]);
  const view = model.scalar();
  const slots = new Intervals(view.size);
  // A pole is undefined to the view, even where the evaluator gets a number from its infinity.
  encloseView(view, Float64Array.from(point), Float64Array.from(point), slots);
  if (slots.state[view.rows[0]] >= State.partial) return false;
  const values = new Float64Array(view.size);
  evaluateView(view, point, values);
  const [expected] = evaluateAt(evaluator, point).constraints;
  const tolerance = 100 * roundingSpread(term, point, random) + 1e-12 * Math.abs(expected) + 1e-13;
  if (!(tolerance < 1e-6 * Math.abs(expected) + 1e-9)) return false;
  const value = values[view.rows[0]];
  assert.ok(Math.abs(value - expected) <= tolerance, `${term.text} is ${-expected}, not ${-value}`);

  const reach = () => [0, 1e-9, 0.1, 3, Infinity][Math.floor(5 * random() ** 2)] * random();
  const [lower, upper] = [-1, 1].map((side) => Float64Array.from(point, (x) => x + side * reach()));
  encloseView(view, lower, upper, slots);
  const [low, high] = [slots.lower[view.rows[0]], slots.upper[view.rows[0]]];
  assert.ok(low <= expected + tolerance && expected - tolerance <= high, `${term.text} leaves [${-high}, ${-low}]`);
  return true;
});

/** Past 512 rows families are swept, so the same family after that many is compiled in the other way. */
export const familiesAgreeWithTheirMembers = whereKnown((seed) => {
  const { random, make, build } = start(seed);
  const [family, point] = [make.family(), make.point()];
  const members = family.members(point);
  const [writtenOut, swept] = [0, 512].map((before) => {
    const { evaluator, constraintGroups } = build("a", [`a <= k for k in 1..${before}`, `name: ${family.text}`]);
    const { from, count, at, label } = constraintGroups[1];
    assert.deepEqual([from, count, label], [before, 2 * members.length, "name"], family.text);
    assert.deepEqual(
      series(count, (row) => at(from + row)),
      members.flatMap((member) => [member.at, member.at]),
    );
    const [values, batch] = [new Float64Array(3), new Float64Array(3 * (from + count))];
    evaluator.evaluate(Float64Array.from([...make.point(), ...make.point(), ...point]), 3, values, batch);
    const sizes = new Float64Array(from + count);
    evaluator.termSizes(Float64Array.from(point), sizes);
    const { jacobian } = differentiateAt(evaluator, point);
    return {
      rows: [...batch.subarray(3 * from + 2 * count)],
      sizes: sizes.subarray(from),
      slopes: jacobian.slice(from * point.length),
    };
  });
  const jittered = series(4, () => family.members(point, jitterOf(random)));
  const isNear = (actual, expected, share) => Math.abs(actual - expected) <= share * (1 + Math.abs(expected));
  for (const [k, { value }] of members.entries()) {
    if (!jittered.every((other) => isNear(other[k].value, value, 1e-11))) continue;
    for (const { rows, sizes } of [writtenOut, swept]) {
      const holds = isNear(rows[2 * k], -1 - value, 1e-8) && isNear(rows[2 * k + 1], value - 2, 1e-8);
      assert.ok(holds && !(sizes[2 * k] < 0.999 * (1 + Math.abs(value))), `${family.text} is wrong at member ${k}`);
    }
    const [actual, expected] = [swept, writtenOut].map(({ slopes }) =>
      slopes.slice(2 * k * point.length, (2 * k + 2) * point.length),
    );
    const isSame = expected.every((slope, i) => !(Math.abs(slope) < 1e4) || isNear(actual[i], slope, 1e-6));
    assert.ok(isSame, `${family.text} has the slopes ${expected} at member ${k}, but ${actual} when swept`);
  }
  return members.length > 0;
});

const PIECES = [
  ..."+-*/^()[],;=<>.!%|&{}#\\\"'\n\t\0\u00a0−×·÷≤≥π²³⁻αé\ud800💥",
  ...["**", "..", "<=", ">=", "==", "!=", " for ", " in ", "sum(", "prod(", "if(", "len(", "min(", "np.", "range("],
  ...[":", " if ", " and ", " or ", " for i0 in 0..3", "interp(", "max(", "r", "s", "s[i0+1]", "len(s)", "M[0]"],
  ...["x", "a", "t", "A", "i0", "d", "e", "constructor", "__proto__", "toString(", "0", "-1", "0.5", "1e308", "1e999"],
  ...["99999", "1e15", "(0/0)", "(1/0)"],
];

/** Damages a valid text. Returns whether it still compiled. */
export function survivesDamage(seed) {
  const { random, make, build } = start(seed);
  const below = (count) => Math.floor(random() * count);
  const role = ["expression", "expression", "constraints", "definitions"][below(4)];
  const part = below(make.definitions.length);
  const valid = {
    expression: make.anyText().text,
    constraints: make.family().text,
    definitions: make.definitions[part],
  };
  let text = below(10) === 0 ? "" : valid[role];
  for (let edits = 1 + below(text ? 3 : 12); edits > 0; edits--) {
    const at = below(text.length + 1);
    const piece = [PIECES[below(PIECES.length)], "", text.slice(below(text.length)).slice(0, below(20))][below(4) % 3];
    text = text.slice(0, at) + piece + text.slice(at + below(3));
  }
  try {
    const { evaluator, model, definitionsAt } = build(
      role === "expression" ? text : "a",
      role === "constraints" ? [text] : [],
      role === "definitions" ? make.definitions.with(part, text) : make.definitions,
    );
    model.scalar();
    definitionsAt(make.point());
    evaluateAt(evaluator, make.point());
    differentiateAt(evaluator, make.point());
    return true;
  } catch (error) {
    if (!(error instanceof InputError)) throw new Error(`${JSON.stringify(text)} broke the compiler`, { cause: error });
    // A damaged definition may leave the fault in another that reads it.
    assert.ok(error.pointer.startsWith(`/problem/${role}`) || error.message.includes("limit of"), error.pointer);
    const longest = Math.max(
      text.length,
      ...(role === "definitions" ? make.definitions.map(({ length }) => length) : []),
    );
    assert.ok(error.position >= 0 && error.position <= longest, `${text}: position ${error.position}`);
    assert.ok(error.message.length < 400 && !error.message.includes("undefined"), `${text}: ${error.message}`);
    return false;
  }
}

export { enclosuresHold, shapesHold } from "./operator-properties.ts";
