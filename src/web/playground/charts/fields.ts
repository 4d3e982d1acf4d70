// The two grids that the map draws contours of.

const LEVELS = 10;
const DIRECTIONS = [
  [1, 0],
  [-1, 0],
  [0, 1],
  [0, -1],
];

type Grid = (number | null)[];

/** Higher is better, and a cell with no value is the worst. Levels enclose ever smaller shares, whatever the scale. */
export function merits(values: Grid, maximize: boolean): { grid: number[]; levels: number[] } {
  const signed = values.map((value) => (value === null || maximize ? value : -value));
  const sorted = signed.filter((merit) => merit !== null).sort((a, b) => a - b);
  const shares = Array.from({ length: LEVELS }, (_, k) => 1 - (1 - (k + 1) / (LEVELS + 1)) ** 1.8);
  const levels = new Set(shares.map((share) => sorted[Math.floor(share * sorted.length)]));
  return { grid: signed.map((merit) => merit ?? sorted[0]), levels: [...levels].filter((level) => level > sorted[0]) };
}

/**
 * Positive where a cell is infeasible or has no value. A violation is 0 all over the feasible side, which would give
 * the boundary the grid's steps, so its slope is carried across. That also opens a lane along an equality, where
 * the violation has a valley but no cell's middle is feasible.
 */
export function exclusions(values: Grid, violations: Grid, side: number): number[] {
  const at = (i: number, j: number): number =>
    i < 0 || j < 0 || i >= side || j >= side ? Number.NaN : (violations[j * side + i] ?? Number.NaN);
  return violations.map((violation, cell) => {
    if (violation === null || values[cell] === null) return 1;
    const [i, j] = [cell % side, Math.floor(cell / side)];
    const carried = DIRECTIONS.flatMap(([di, dj]) => {
      const [behind, next, beyond] = [-1, 1, 2].map((step) => at(i + step * di, j + step * dj));
      return next > 0 && 2 * next < beyond && behind >= violation ? [2 * next - beyond] : [];
    });
    return carried.length > 0 ? Math.max(...carried) : violation || -Number.MIN_VALUE;
  });
}
