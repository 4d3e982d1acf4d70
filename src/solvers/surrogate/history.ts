// The latest evaluated points, which models are fitted to. It is a ring, so a run's state does not grow.

export interface History {
  dimension: number;
  /** A row for each point. */
  points: Float64Array;
  values: Float64Array;
  /** The points that have been recorded, those since overwritten included. */
  recorded: number;
}

export function createHistory(dimension: number, capacity: number): History {
  return { dimension, points: new Float64Array(capacity * dimension), values: new Float64Array(capacity), recorded: 0 };
}

/** Records a point in place of the oldest. */
export function recordPoint(history: History, x: Float64Array, value: number): void {
  const row = history.recorded++ % history.values.length;
  history.points.set(x, row * history.dimension);
  history.values[row] = value;
}

/** The rows that are filled, newest first. */
export function latestRows({ values, recorded }: History): number[] {
  return Array.from({ length: Math.min(recorded, values.length) }, (_, age) => (recorded - 1 - age) % values.length);
}

/** A view of the point in a row, valid until that row is overwritten. */
export function pointAt({ points, dimension }: History, row: number): Float64Array {
  return points.subarray(row * dimension, (row + 1) * dimension);
}
