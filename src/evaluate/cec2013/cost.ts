// Nanoseconds for one point of a batch, fitted to timings. `npm run bench:work` checks them.
const PER_MATRIX_ENTRY = 0.08;
/** Each list runs from F1 to F28. */
const ROTATIONS = [0, 1, 2, 1, 0, 1, 2, 2, 2, 1, 0, 3, 3, 0, 1, 2, 0, 2, 0, 2, 5, 0, 3, 6, 6, 8, 7, 5];
const PER_COORDINATE = [
  0.5, 0.5, 3, 0.5, 2, 1, 10, 4, 13, 2, 5, 4, 5, 3, 3, 6, 2, 2, 3, 6, 8, 10, 9, 22, 23, 24, 23, 24,
];
const PER_POINT = [
  7, 26, 13, 26, 8, 10, 16, 26, 16, 10, 23, 34, 34, 10, 12, 20, 10, 13, 10, 14, 40, 28, 32, 19, 15, 76, 62, 33,
];

export function costOf(n: number, dimension: number): number {
  const rotations = ROTATIONS[n - 1] * dimension * dimension * PER_MATRIX_ENTRY;
  return Math.ceil(PER_POINT[n - 1] + dimension * PER_COORDINATE[n - 1] + rotations);
}
