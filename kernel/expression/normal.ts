// The error function and the normal distribution, with full relative precision in their tails.
import { polynomial } from "./polynomial";

const TWO_OVER_ROOT_PI: f64 = 1.1283791670955126;
/** (1 + 2x)·erfcx(x) in powers of (x - 4)/(x + 4), interpolated at Chebyshev nodes. It is off by under 5e-17. */
const ERFCX_SERIES = memory.data<f64>([
  1.2329951186255526, -0.1396211168405625, 0.015379652102610162, 0.0680970542546862, -0.10103906603585294,
  0.09373283499865172, -0.06633036582050367, 0.0371675155318432, -0.01619773397992426, 0.005031970032548695,
  -0.0007577737141838885, -0.00019925700412184815, 0.0001506231178516207, -2.439811794207995e-5, -1.1225140354449658e-5,
  5.707239573693257e-6, 2.980596055322769e-7, -8.218020654813044e-7, 7.111912428010423e-8, 1.0683442926744586e-7,
  -1.6357383982124768e-8, -1.2544825403855518e-8, 1.5712153638319064e-9, 9.655408225482863e-10,
]);
const ERFCX_TERMS: usize = 24;
/** Below this size, 1 - erf x loses no digit. */
const NEAR_ZERO: f64 = 0.5;
/** Past this size, e^(x²/2) overflows and its inverse underflows. */
const FAR: f64 = 40;

export function erf(x: f64): f64 {
  const size = abs(x);
  if (size >= 6) return copysign(1.0, x);
  const square = x * x;
  const density = TWO_OVER_ROOT_PI * NativeMath.exp(-square);
  if (size >= 2.5) {
    // erfc x = density/2 · 1/(x + (1/2)/(x + (2/2)/(x + (3/2)/(x + ...)))), as a ratio to save the divisions.
    let above = size;
    let below: f64 = 1;
    for (let k: f64 = 18; k > 0; k -= 0.5) {
      const next = size * above + k * below;
      below = above;
      above = next;
    }
    return copysign(1 - (0.5 * density * below) / above, x);
  }
  // erf x = density · Σ x (2x²)ⁿ / (1·3···(2n+1)), whose terms share one sign.
  let term = x;
  let total = x;
  for (let odd: f64 = 3; abs(term) > 1e-17 * size; odd += 2) {
    term *= (2 * square) / odd;
    total += term;
  }
  return density * total;
}

/** e^(scale·x²), for a scale of ±1 or -1/2. The head of x squares exactly, so no rounding is magnified. */
function expOfSquare(scale: f64, x: f64): f64 {
  const size = min(abs(x), FAR);
  const head = floor(size * 65536) / 65536;
  return NativeMath.exp(scale * head * head) * NativeMath.exp(scale * (size - head) * (size + head));
}

/** e^(x²)·erfc x. */
export function erfcx(x: f64): f64 {
  if (x < 0) return 2 * expOfSquare(1, x) - erfcx(-x);
  if (x === Infinity) return 0;
  return (0.5 * polynomial(ERFCX_SERIES, ERFCX_TERMS, (x - 4) / (x + 4))) / (x + 0.5);
}

export function erfc(x: f64): f64 {
  if (abs(x) < NEAR_ZERO) return 1 - erf(x);
  const tail = erfcx(abs(x)) * expOfSquare(-1, x);
  return x > 0 ? tail : 2 - tail;
}

export function normcdf(x: f64): f64 {
  if (abs(x) < NEAR_ZERO) return 0.5 + 0.5 * erf(x * Math.SQRT1_2);
  const tail = 0.5 * erfcx(abs(x) * Math.SQRT1_2) * expOfSquare(-0.5, x);
  return x < 0 ? tail : 1 - tail;
}

export function logNormcdf(x: f64): f64 {
  if (x >= 0) return NativeMath.log1p(-normcdf(-x));
  return NativeMath.log(0.5 * erfcx(-x * Math.SQRT1_2)) - 0.5 * x * x;
}
