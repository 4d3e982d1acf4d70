// What a Jacobian J says about a least-squares minimum: along which directions it is flat, and how far noise moves it.
import { dot } from "../math/cholesky.ts";
import { lengthOf, PivotedQr } from "../math/qr.ts";

/** A quantity is undetermined if this share of its gradient, in the columns' own scales, lies along a flat direction. */
const LEAST_FLAT_SHARE = 1e-4;
/** What is left of a direction that a constraint forbids is rounding error below this. */
const FORBIDDEN_SHARE = 1e-10;

export interface Uncertainty {
  /** The covariance for residuals of variance 1 is Σ s·sᵀ over these. Their number is the rank. */
  spreads: Float64Array[];
  /** Directions that change no residual. */
  flat: Float64Array[];
  /** The length of each of J's columns, or 1 where that is 0. */
  scales: Float64Array;
}

function unitVector(size: number, at: number): Float64Array {
  const vector = new Float64Array(size);
  vector[at] = 1;
  return vector;
}

function combine(vectors: readonly Float64Array[], weights: ArrayLike<number>, size: number): Float64Array {
  const total = new Float64Array(size);
  for (const [k, vector] of vectors.entries()) {
    if (weights[k] !== 0) for (let i = 0; i < size; i++) total[i] += weights[k] * vector[i];
  }
  return total;
}

/** A basis of the directions that keep the constraints, whose gradients are `normals`. */
function freeDirections(normals: readonly Float64Array[], scales: Float64Array): Float64Array[] {
  const axes = Array.from(scales, (_, i) => unitVector(scales.length, i));
  if (normals.length === 0) return axes;
  const qr = new PivotedQr(normals.length + axes.length, FORBIDDEN_SHARE);
  qr.append(normals.map((normal) => normal.map((slope, i) => slope / scales[i])));
  const forbidden = qr.rank;
  qr.append(axes);
  const inOwnUnits = (part: number, i: number): number => (Math.abs(part) > FORBIDDEN_SHARE ? part / scales[i] : 0);
  return Array.from({ length: qr.rank - forbidden }, (_, k) => qr.basis(forbidden + k).map(inOwnUnits));
}

/** `columns` are J's, and may be overwritten. A share of one below `tolerance` is taken for rounding error. */
export function measureUncertainty(
  columns: readonly Float64Array[],
  normals: readonly Float64Array[],
  tolerance: number,
): Uncertainty {
  const scales = Float64Array.from(columns, (column) => lengthOf(column) || 1);
  const directions = freeDirections(normals, scales);
  const changeAlong = (direction: Float64Array): Float64Array => {
    const change = combine(columns, direction, columns[0].length);
    return lengthOf(change) > tolerance ? change : change.fill(0);
  };
  const size = directions.length;
  const qr = new PivotedQr(size, tolerance);
  qr.append(normals.length === 0 ? columns : directions.map(changeAlong));
  const solved = (components: Float64Array): Float64Array => {
    const weights = new Float64Array(size);
    qr.solve(components, weights);
    return weights;
  };
  const flatWith = (j: number): Float64Array =>
    solved(new Float64Array(size).map((_, k) => qr.component(j, k))).fill(-1, j, j + 1);
  return {
    spreads: Array.from({ length: qr.rank }, (_, k) => combine(directions, solved(unitVector(size, k)), scales.length)),
    flat: qr.dependentColumns().map((j) => combine(directions, flatWith(j), scales.length)),
    scales,
  };
}

/** Whether a quantity with this gradient changes along a flat direction, so that the data do not determine it. */
export function isUndetermined({ flat, scales }: Uncertainty, gradient: Float64Array): boolean {
  return flat.some((direction) => {
    const lengths =
      lengthOf(direction.map((part, i) => part * scales[i])) * lengthOf(gradient.map((slope, i) => slope / scales[i]));
    return Math.abs(dot(direction, gradient, scales.length)) > LEAST_FLAT_SHARE * lengths;
  });
}

/** The variables that the flat directions move. */
export function undeterminedVariables(uncertainty: Uncertainty): number[] {
  const { scales } = uncertainty;
  return [...scales.keys()].filter((i) => isUndetermined(uncertainty, unitVector(scales.length, i)));
}
