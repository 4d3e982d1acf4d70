// Solves a problem as a caller's own code is solved: the engine sees an `external` problem, and is told values.
import { CEC2013_FUNCTIONS, createCec2013 } from "../src/evaluate/cec2013/index.ts";
import { type Run, type RunSettings, startRun } from "../src/run/index.ts";

/** One call is one round trip. */
export type Evaluate = (points: number[][]) => number[];

export function solveOutside(bounds: [number, number][], settings: RunSettings, evaluate: Evaluate): Run {
  const variables = bounds.map(([lower, upper], i) => ({ name: `x${i}`, lower, upper }));
  const run = startRun({ problem: { kind: "external", variables }, ...settings }, "job");
  for (run.advance(); run.stopReason === null; run.advance()) {
    const trials = run.trials();
    const values = evaluate(trials.map(({ x }) => x));
    for (const [k, { id }] of trials.entries()) run.tell(id, values[k]);
  }
  return run;
}

/** Function n, with the optimum that it has. */
export function cec2013Outside(n: number, dimension: number): { evaluate: Evaluate; optimum: number } {
  const evaluator = createCec2013({ kind: "cec2013", function: n, dimension });
  function evaluate(points: number[][]): number[] {
    const rows = new Float64Array(points.length * dimension);
    for (const [k, x] of points.entries()) rows.set(x, k * dimension);
    const values = new Float64Array(points.length);
    evaluator.evaluate(rows, points.length, values, new Float64Array(0));
    return [...values];
  }
  return { evaluate, optimum: CEC2013_FUNCTIONS[n - 1].optimum };
}
