// Arithmetic rounded down or up. An exact result stays exact, so that floor(n/2) or sqrt(1 - x^2) at an end is not
// blurred. Each function finds its own rounding error exactly (Knuth's two-sum, Dekker's product).

/** 2^27 + 1, which splits a double into two halves whose products are exact. */
const SPLITTER: f64 = 134217729;
/** Between these sizes, no step of Dekker's product overflows or underflows. */
const SMALLEST_SAFE: f64 = 1e-290;
const LARGEST_SAFE: f64 = 1e290;

/** A number one or two steps below x; for NaN, which bounds nothing, -Infinity. */
export function below(x: f64): f64 {
  if (x < Infinity) return x - (abs(x) * f64.EPSILON + f64.MIN_VALUE);
  return x === Infinity ? f64.MAX_VALUE : -Infinity;
}

/** The true a + b, less the rounded one. */
export function sumError(a: f64, b: f64): f64 {
  const sum = a + b;
  const share = sum - a;
  return a - (sum - share) + (b - share);
}

/** The true a·b, less the rounded one; NaN where the product is too large or too small to tell. */
export function productError(a: f64, b: f64): f64 {
  const product = a * b;
  const size = abs(product);
  if (!(size > SMALLEST_SAFE && size < LARGEST_SAFE)) return f64.NaN;
  const aHead = SPLITTER * a - (SPLITTER * a - a);
  const bHead = SPLITTER * b - (SPLITTER * b - b);
  return aHead * bHead - product + aHead * (b - bHead) + (a - aHead) * bHead + (a - aHead) * (b - bHead);
}

export function sumDown(a: f64, b: f64): f64 {
  return sumError(a, b) >= 0 ? a + b : below(a + b);
}

export function sumUp(a: f64, b: f64): f64 {
  return -sumDown(-a, -b);
}

/** Zero times an infinite end is zero, since the end itself is never reached. */
export function productDown(a: f64, b: f64): f64 {
  if (a === 0 || b === 0) return 0;
  const product = a * b;
  return productError(a, b) >= 0 || (product === 0 && a > 0 === b > 0) ? product : below(product);
}

export function productUp(a: f64, b: f64): f64 {
  return -productDown(-a, b);
}

/** For b >= 0. */
export function quotientDown(a: f64, b: f64): f64 {
  if (a === 0) return 0;
  const quotient = a / b;
  return b > 0 && productUp(quotient, b) <= a ? quotient : below(quotient);
}

export function quotientUp(a: f64, b: f64): f64 {
  return -quotientDown(-a, b);
}
