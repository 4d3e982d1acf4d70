// Nanoseconds for one point: a fixed part, a part for each coordinate, and the rotations. `npm run bench:work` checks it.
const PER_POINT = 20;
const PER_MATRIX_ENTRY = 0.1;
/** For F1 to F28. */
const ROTATIONS = [0, 1, 2, 1, 0, 1, 2, 2, 2, 1, 0, 3, 3, 0, 1, 2, 0, 2, 0, 2, 5, 0, 3, 6, 6, 8, 7, 5];
const PER_COORDINATE = [1, 2, 5, 2, 2, 1, 12, 7, 16, 3, 7, 7, 7, 4, 4, 6, 3, 3, 3, 8, 12, 12, 12, 28, 28, 32, 32, 28];

export function costOf(n: number, dimension: number): number {
  return Math.ceil(PER_POINT + dimension * (PER_COORDINATE[n - 1] + dimension * ROTATIONS[n - 1] * PER_MATRIX_ENTRY));
}
