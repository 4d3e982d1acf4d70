import { addProduct, linear, ROUNDER } from "../shared/simd-math";

/** sin(πr)/r in powers of r², for |r| <= 1/2, interpolated at Chebyshev nodes. */
const SINE_SERIES = memory.data<f64>([
  Math.PI,
  -5.1677127800497855,
  2.5501640398618677,
  -0.599264528825224,
  0.08214587881631043,
  -0.0073703643265304155,
  0.0004659870158043378,
  -2.113362735205297e-5,
]);

/* @inline */
export function square(x: v128): v128 {
  return f64x2.mul(x, x);
}

/* @inline */
export function times(x: v128, factor: f64): v128 {
  return f64x2.mul(x, f64x2.splat(factor));
}

/* @inline */
export function plus(x: v128, term: f64): v128 {
  return f64x2.add(x, f64x2.splat(term));
}

/* @inline */
export function laneSum(x: v128): f64 {
  return f64x2.extract_lane(x, 0) + f64x2.extract_lane(x, 1);
}

/* @inline */
export function laneProduct(x: v128): f64 {
  return f64x2.extract_lane(x, 0) * f64x2.extract_lane(x, 1);
}

/** sin(πr), for |r| <= 1/2. */
/* @inline */
export function sinPiReduced(r: v128): v128 {
  const z = square(r);
  const z2 = square(z);
  const low = addProduct(linear(SINE_SERIES, 0, z), linear(SINE_SERIES, 2, z), z2);
  const high = addProduct(linear(SINE_SERIES, 4, z), linear(SINE_SERIES, 6, z), z2);
  return f64x2.mul(r, addProduct(low, high, square(z2)));
}

/** ±sin(πx), for callers that square it. */
/* @inline */
export function unsignedSinPi(x: v128): v128 {
  return sinPiReduced(f64x2.sub(x, f64x2.nearest(x)));
}

/** sin²(πx). It stands for (1 - cos 2πx)/2 too, and keeps its relative precision near an optimum. */
/* @inline */
export function sinPiSquared(x: v128): v128 {
  return square(unsignedSinPi(x));
}

/** sin(πx), for |x| < 2^51. */
/* @inline */
export function sinPi(x: v128): v128 {
  const rounder = f64x2.splat(ROUNDER);
  const shifted = f64x2.add(x, rounder);
  return v128.xor(sinPiReduced(f64x2.sub(x, f64x2.sub(shifted, rounder))), i64x2.shl(shifted, 63));
}
