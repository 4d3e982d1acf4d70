// Nanoseconds for one point, between those of a batch and of a lone point. `npm run bench:work` checks them.
const PER_MATRIX_ENTRY = 0.09;
/** What does not grow with the dimension costs about as much as this many more coordinates. */
const FIXED_COORDINATES = 3;
const PER_POINT = 3;
/** For F1 to F28. */
const ROTATIONS = [0, 1, 2, 1, 0, 1, 2, 2, 2, 1, 0, 3, 3, 0, 1, 2, 0, 2, 0, 2, 5, 0, 3, 6, 6, 8, 7, 5];
const PER_COORDINATE = [1, 1, 4, 1, 2, 1, 10, 5, 13, 2, 6, 5, 6, 4, 3, 6, 2, 2, 3, 7, 9, 11, 10, 23, 23, 26, 25, 25];

export function costOf(n: number, dimension: number): number {
  const rotations = ROTATIONS[n - 1] * dimension * dimension * PER_MATRIX_ENTRY;
  return Math.ceil(PER_POINT + (dimension + FIXED_COORDINATES) * PER_COORDINATE[n - 1] + rotations);
}
