// Nanoseconds for one point in a batch of eight, fitted over the dimensions. `npm run bench:work` checks them.
const PER_MATRIX_ENTRY = 0.08;
/** Each list runs from F1 to F28. */
const ROTATIONS = [0, 1, 2, 1, 0, 1, 2, 2, 2, 1, 0, 3, 3, 0, 1, 2, 0, 2, 0, 2, 5, 0, 3, 6, 6, 8, 7, 5];
const PER_COORDINATE = [
  0.5, 3, 9, 2, 2, 2.5, 17, 6, 24, 5, 8, 7, 7, 4, 7, 12, 2.5, 6, 5, 10, 21, 10, 25, 38, 39, 39, 39, 39,
];
const PER_POINT = [
  7, 30, 0, 33, 7, 7, 22, 31, 10, 9, 23, 53, 37, 8, 5, 12, 18, 21, 14, 12, 65, 87, 34, 114, 95, 175, 37, 61,
];

export function costOf(n: number, dimension: number): number {
  const rotations = ROTATIONS[n - 1] * dimension * dimension * PER_MATRIX_ENTRY;
  return Math.ceil(PER_POINT[n - 1] + dimension * PER_COORDINATE[n - 1] + rotations);
}
