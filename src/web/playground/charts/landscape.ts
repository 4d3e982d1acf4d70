// Samples a problem with two free variables on a grid.
import type { ProblemSpec, VariableSpec } from "../../../model/spec.ts";
import { dimensionOf, entryNames, layOutVariables } from "../../../model/variables.ts";
import type { Evaluation } from "../../../schema/evaluate.ts";
import { CallError, call } from "../api.ts";
import type { Benchmark } from "../form/catalog.ts";

/** Cells along a side. A costly problem gets the first that one request may evaluate. */
const SIDES = [120, 48, 16];

export interface Axis {
  name: string;
  /** Into a flat point. */
  index: number;
  lower: number;
  upper: number;
  integer: boolean;
}

/** The grids run along x first, and hold the middle of each cell. */
export interface Landscape extends Evaluation {
  problem: ProblemSpec;
  x: Axis;
  y: Axis;
  side: number;
}

function axesOf(variables: VariableSpec[]): Axis[] {
  const { lower, upper, integer, listed } = layOutVariables(variables, dimensionOf(variables));
  // Listed values are not evenly spaced, so they make no axis.
  if (listed.some(Boolean)) return [];
  return entryNames(variables).map((name, index) => ({
    name,
    index,
    lower: lower[index],
    upper: upper[index],
    integer: integer[index] === 1,
  }));
}

function variablesOf(problem: ProblemSpec, benchmarks: Benchmark[]): VariableSpec[] {
  // A fit need not declare all of its parameters, and has a picture of its own.
  if (problem.kind !== "cec2013") return problem.kind === "fit" ? [] : problem.variables;
  const { lower, upper } = benchmarks[problem.function - 1];
  return [{ name: "x", size: problem.dimension, lower, upper }];
}

function middleOf({ lower, upper, integer }: Axis, cell: number, side: number): number {
  const middle = lower + ((upper - lower) * (cell + 0.5)) / side;
  return integer ? Math.round(middle) : middle;
}

/** Of a problem that compiles. Null unless exactly two of its numbers are free, and bounded. */
export async function surveyLandscape(
  problem: ProblemSpec,
  benchmarks: Benchmark[],
  signal: AbortSignal,
): Promise<Landscape | null> {
  const axes = axesOf(variablesOf(problem, benchmarks));
  const free = axes.filter(({ lower, upper }) => lower < upper);
  if (free.length !== 2 || !axes.every(({ lower, upper }) => Number.isFinite(upper - lower))) return null;
  const [x, y] = free;
  for (const side of SIDES) {
    const points = Array.from({ length: side * side }, (_, cell) =>
      axes.map((axis) => middleOf(axis, axis === x ? cell % side : Math.floor(cell / side), side)),
    );
    try {
      return { problem, x, y, side, ...(await call<Evaluation>("/v1/evaluate", { problem, points }, signal)) };
    } catch (error) {
      if (!(error instanceof CallError && error.status === 413)) throw error;
    }
  }
  return null;
}
