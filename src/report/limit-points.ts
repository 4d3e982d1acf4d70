// Answers that are no optimum but only a step towards a limit: variables that run away, or near a pole of the objective.
import type { Problem } from "../evaluate/problem.ts";
import { FEASIBLE_VIOLATION, largestViolation } from "../evaluate/violation.ts";
import { derivativesAt } from "./squares.ts";

/**
 * A descent that runs away passes this before even exp(-x) is lost in rounding. Under constraints a variable often has
 * room to spare at no cost, so there it must pass any real quantity.
 */
const FAR_OUT = { unconstrained: 30, constrained: 1e12 };
/** The distances from a pole at which the objective is compared, as shares of the variable's size. */
const POLE_DISTANCES = [1e-12, 1e-9, 1e-6];
/** Towards a minimum, even a sharp one, each thousandth of the distance gains far less. Towards a pole it gains as much. */
const POLE_GAIN = 0.9;
/** A gain below this share of the value may be rounding error. */
const LEAST_GAIN = 1e-3;
/** Only a variable is probed whose slope would change the value by itself within this share of the variable's size. */
const STEEP_DISTANCE = 1e-9;

/** The minimised value at each point, and whether it meets the constraints. */
function probe({ evaluator, sign }: Problem, points: readonly number[][]): { value: number; feasible: boolean }[] {
  const shapes = evaluator?.constraints ?? [];
  const values = new Float64Array(points.length);
  const rows = new Float64Array(points.length * shapes.length);
  evaluator?.evaluate(Float64Array.from(points.flat()), points.length, values, rows);
  return points.map((_, k) => ({
    value: sign * values[k],
    feasible: largestViolation(shapes, rows, k * shapes.length) <= FEASIBLE_VIOLATION,
  }));
}

/** The places of variables that have no bound, lie far out, and do no worse twice as far out. */
export function runawayVariables(problem: Problem, x: readonly number[]): number[] {
  const { model, lower, upper } = problem;
  if (!model) return [];
  const unused = new Set(model.unusedVariables);
  const isOpen = (i: number): boolean => !Number.isFinite(x[i] > 0 ? upper[i] : lower[i]) && !unused.has(i);
  const farOut = FAR_OUT[model.rowCount > 0 ? "constrained" : "unconstrained"];
  const far = new Set([...x.keys()].filter((i) => isOpen(i) && Math.abs(x[i]) > farOut));
  if (far.size === 0) return [];
  // Variables that run away together, as a classifier's weights do, must all move.
  const doubled = [(i: number): boolean => far.has(i), isOpen].map((moves) =>
    x.map((value, i) => (moves(i) ? 2 * value : value)),
  );
  const [here, ...further] = probe(problem, [[...x], ...doubled]);
  return further.some(({ value, feasible }) => feasible && value <= here.value) ? [...far] : [];
}

/** The places of variables along which the objective falls ever more steeply towards x, where it is `value` as minimised. */
export function variablesAtPole(problem: Problem, x: readonly number[], value: number): number[] {
  const { model, lower, upper, integer, exactOnly, sparseOnly } = problem;
  if (!model || exactOnly || sparseOnly) return [];
  const { gradient } = derivativesAt(problem, x);
  const sizeOf = (i: number): number => Math.min(upper[i] - lower[i], Math.max(1, Math.abs(x[i])));
  const isSteep = (i: number): boolean => !(Math.abs(gradient[i]) * STEEP_DISTANCE * sizeOf(i) <= Math.abs(value));
  const fallsFrom = (i: number, side: 1 | -1): boolean => {
    const points = POLE_DISTANCES.map((share) => x.with(i, x[i] + side * share * sizeOf(i)));
    if (points.some((point) => point[i] < lower[i] || point[i] > upper[i])) return false;
    const [near, middle, far] = probe(problem, points).map((found) => found.value);
    const gain = middle - near;
    return value < near && gain > LEAST_GAIN * Math.abs(middle) && gain >= POLE_GAIN * (far - middle);
  };
  return [...x.keys()].filter((i) => !integer[i] && isSteep(i) && (fallsFrom(i, 1) || fallsFrom(i, -1)));
}
