// The symmetric eigenproblem: Householder reflections to tridiagonal form, then QR steps with Wilkinson's shift.

export interface Eigensystem {
  /** Largest first. */
  values: Float64Array;
  /** Row k is the unit eigenvector of value k. */
  vectors: Float64Array;
}

/** Two or three steps find a value; the limit only ends the search when the matrix holds NaN. */
const STEPS_PER_VALUE = 30;

/** The work units of one decomposition. */
export function eigenWork(size: number): number {
  return 500 + size * size * (50 + 4 * size);
}

/** Decomposes a row-major symmetric matrix, which is left as it was. Only its lower triangle is read. */
export function decomposeSymmetric(matrix: Float64Array, size: number): Eigensystem {
  let scale = Number.MIN_VALUE;
  for (let i = 0; i < size; i++) for (let j = 0; j <= i; j++) scale = Math.max(scale, Math.abs(matrix[i * size + j]));
  const a = new Float64Array(size * size);
  const basis = new Float64Array(size * size);
  for (let i = 0; i < size; i++) {
    basis[i * size + i] = 1;
    for (let j = 0; j <= i; j++) a[i * size + j] = a[j * size + i] = matrix[i * size + j] / scale;
  }
  const beside = tridiagonalize(a, basis, size);
  const diagonal = beside.map((_, i) => a[i * size + i]);
  diagonalize(diagonal, beside, basis, size);

  const order = [...diagonal.keys()].sort((i, j) => diagonal[j] - diagonal[i]);
  const vectors = a;
  for (const [k, i] of order.entries()) vectors.set(basis.subarray(i * size, (i + 1) * size), k * size);
  return { values: Float64Array.from(order, (i) => diagonal[i] * scale), vectors };
}

/** Leaves the diagonal in `a`, and returns the entries (k, k + 1). Each reflection is applied to `basis` too. */
function tridiagonalize(a: Float64Array, basis: Float64Array, size: number): Float64Array {
  const beside = new Float64Array(size);
  const v = new Float64Array(size);
  const p = new Float64Array(size);
  for (let k = 0; k + 1 < size; k++) {
    const first = a[k * size + k + 1];
    let rest = 0;
    for (let i = k + 2; i < size; i++) rest += a[k * size + i] * a[k * size + i];
    beside[k] = first;
    if (rest < 1e-200) continue;
    // I - v·vᵀ, with |v|² = 2, sends the row's tail to a multiple of its first axis.
    const norm = (first < 0 ? -1 : 1) * Math.sqrt(rest + first * first);
    const factor = 1 / Math.sqrt(norm * (norm + first));
    for (let i = k + 1; i < size; i++) v[i] = factor * a[k * size + i];
    v[k + 1] += factor * norm;
    beside[k] = -norm;

    // A becomes A - v·pᵀ - p·vᵀ, where p = A·v - (vᵀA·v / 2)·v.
    let half = 0;
    for (let i = k + 1; i < size; i++) {
      let sum = 0;
      for (let j = k + 1; j < size; j++) sum += a[i * size + j] * v[j];
      p[i] = sum;
      half += (sum * v[i]) / 2;
    }
    for (let i = k + 1; i < size; i++) p[i] -= half * v[i];
    for (let i = k + 1; i < size; i++) {
      for (let j = k + 1; j < size; j++) a[i * size + j] -= v[i] * p[j] + p[i] * v[j];
    }
    p.fill(0);
    for (let i = k + 1; i < size; i++) for (let j = 0; j < size; j++) p[j] += v[i] * basis[i * size + j];
    for (let i = k + 1; i < size; i++) for (let j = 0; j < size; j++) basis[i * size + j] -= v[i] * p[j];
  }
  return beside;
}

function diagonalize(diagonal: Float64Array, beside: Float64Array, basis: Float64Array, size: number): void {
  const splitsAfter = (k: number): boolean =>
    Math.abs(beside[k]) <= Number.EPSILON * (Math.abs(diagonal[k]) + Math.abs(diagonal[k + 1]) + Number.EPSILON);
  for (let last = size - 1, steps = STEPS_PER_VALUE * size; last > 0 && steps > 0; ) {
    let first = last;
    while (first > 0 && !splitsAfter(first - 1)) first--;
    if (first === last) {
      last--;
      continue;
    }
    steps--;
    // The shift is the eigenvalue of the last 2×2 block that is nearer its last entry.
    const gap = (diagonal[last - 1] - diagonal[last]) / 2;
    const square = beside[last - 1] * beside[last - 1];
    const shift = diagonal[last] - square / (gap + (gap < 0 ? -1 : 1) * Math.sqrt(gap * gap + square));
    let x = diagonal[first] - shift;
    let bulge = beside[first];
    for (let k = first; k < last; k++) {
      const length = Math.sqrt(x * x + bulge * bulge);
      const c = length > 0 ? x / length : 1;
      const s = length > 0 ? bulge / length : 0;
      if (k > first) beside[k - 1] = length;
      const mixed = s * (diagonal[k + 1] - diagonal[k]) + 2 * c * beside[k];
      diagonal[k] += s * mixed;
      diagonal[k + 1] -= s * mixed;
      x = beside[k] = c * mixed - beside[k];
      if (k + 1 < last) {
        bulge = s * beside[k + 1];
        beside[k + 1] *= c;
      }
      for (let at = k * size, end = at + size; at < end; at++) {
        const upper = basis[at];
        const lower = basis[at + size];
        basis[at] = c * upper + s * lower;
        basis[at + size] = c * lower - s * upper;
      }
    }
  }
}
