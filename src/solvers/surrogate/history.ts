// The latest evaluated points, which models are fitted to. It is a ring, so a run's state does not grow.

export interface History {
  dimension: number;
  /** A row for each point. */
  points: Float64Array;
  /** For each output, such as the value or a constraint, what it was at each point. */
  outputs: Float64Array[];
  /** The points that have been recorded, those since overwritten included. */
  recorded: number;
}

export function createHistory(dimension: number, capacity: number, outputCount = 1): History {
  const outputs = Array.from({ length: outputCount }, () => new Float64Array(capacity));
  return { dimension, points: new Float64Array(capacity * dimension), outputs, recorded: 0 };
}

/** Records a point in place of the oldest, and returns its row. */
export function recordPoint(history: History, x: Float64Array, outputs: ArrayLike<number>): number {
  const row = history.recorded++ % history.outputs[0].length;
  history.points.set(x, row * history.dimension);
  for (const [k, column] of history.outputs.entries()) column[row] = outputs[k];
  return row;
}

/** The rows of the latest points, newest first. */
export function latestRows({ outputs, recorded }: History, most = Number.POSITIVE_INFINITY): number[] {
  const capacity = outputs[0].length;
  return Array.from({ length: Math.min(most, recorded, capacity) }, (_, age) => (recorded - 1 - age) % capacity);
}

/** A view of the point in a row, valid until that row is overwritten. */
export function pointAt({ points, dimension }: History, row: number): Float64Array {
  return points.subarray(row * dimension, (row + 1) * dimension);
}
