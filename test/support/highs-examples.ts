import { type Program, withHighs } from "../../src/solvers/exact/highs/index.ts";

/** Maximise 30 chairs + 50 tables, with chairs + 2 tables ≤ 40 and 2 chairs + tables ≤ 50. */
export const WORKSHOP: Program = {
  cost: [-30, -50],
  lower: [0, 0],
  upper: [Infinity, Infinity],
  rows: {
    lower: [-Infinity, -Infinity],
    upper: [40, 50],
    starts: [0, 2, 4],
    columns: [0, 1, 0, 1],
    values: [1, 2, 2, 1],
  },
};

/** Stops a knapsack of 60 items and 5 rows by work, long before its proof. */
export function stoppedKnapsack(work: number) {
  let seed = 1;
  const draw = (): number => {
    seed = (seed * 48271) % 2147483647;
    return 1 + (seed % 1000);
  };
  const filled = (length: number, value: (k: number) => number): number[] => Array.from({ length }, (_, k) => value(k));
  const values = filled(300, draw);
  const program: Program = {
    cost: filled(60, (j) => -draw() - values[j] - values[60 + j] - values[120 + j] - values[180 + j] - values[240 + j]),
    lower: filled(60, () => 0),
    upper: filled(60, () => 1),
    integer: filled(60, () => 1),
    rows: {
      lower: filled(5, () => -Infinity),
      upper: filled(5, () => 15_000),
      starts: filled(6, (i) => 60 * i),
      columns: filled(300, (k) => k % 60),
      values,
    },
  };
  return withHighs((model) => {
    model.load(program);
    return { status: model.solve({ work }), value: model.objective, bound: model.mipBound };
  });
}
