import { buildProblem } from "../../../src/evaluate/problem.ts";
import { InputError } from "../../../src/model/input-error.ts";

export function compileExpression(spec) {
  return buildProblem(spec).evaluator;
}

/** A problem over the variables of `point`, such as {a: 1, x: [2, 3]}, with its flat point. */
export function problemAt(expression, point = { x: 3, y: 2 }, more = {}) {
  const variables = Object.entries(point).map(([name, value]) => ({
    name,
    lower: -10,
    upper: 10,
    ...(Array.isArray(value) && { size: value.length }),
  }));
  return { spec: { kind: "expression", expression, variables, ...more }, x: Object.values(point).flat() };
}

export function evaluateAt(evaluator, x) {
  const values = new Float64Array(1);
  const constraints = new Float64Array(evaluator.constraints.length);
  evaluator.evaluate(Float64Array.from(x), 1, values, constraints);
  return { value: values[0], constraints: [...constraints] };
}

export function differentiateAt(evaluator, x, withMatrix = true) {
  const stale = (length) => new Float64Array(length).fill(7);
  const into = {
    gradient: stale(x.length),
    jacobian: stale(x.length * evaluator.constraints.length),
    gaussNewton: withMatrix && evaluator.leastSquares ? stale(x.length * x.length) : null,
  };
  evaluator.differentiate(Float64Array.from(x), into);
  return {
    gradient: [...into.gradient],
    jacobian: [...into.jacobian],
    gaussNewton: into.gaussNewton && [...into.gaussNewton],
  };
}

/** Everything that the compiled problem gives at `point`. */
export function compute(expression, point?, more?) {
  const { spec, x } = problemAt(expression, point, more);
  const evaluator = compileExpression(spec);
  return { evaluator, ...evaluateAt(evaluator, x), ...differentiateAt(evaluator, x) };
}

export function refusal(expression, point?, more?) {
  try {
    compileExpression(problemAt(expression, point, more).spec);
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
  throw new Error(`${expression.slice(0, 80)} was accepted`);
}

export function series(length, entry) {
  return Array.from({ length }, (_, i) => entry(i));
}

/** The largest difference between two lists, relative to the largest expected entry. */
export function relativeError(actual, expected) {
  const size = expected.reduce((largest, value) => Math.max(largest, Math.abs(value)), Number.MIN_VALUE);
  return expected.reduce((largest, value, k) => Math.max(largest, Math.abs(actual[k] - value)), 0) / size;
}
