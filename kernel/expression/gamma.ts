// The gamma function, its logarithm, and the derivatives of that.
import { polynomial } from "./polynomial";

/** ln Γ(2 + z)/z for |z| <= 1/2: 1 - γ, then (-1)^k (ζ(k) - 1)/k from k = 2 (Abramowitz and Stegun 6.1.33). */
const LOG_GAMMA_SERIES = memory.data<f64>([
  0.42278433509846713, 0.3224670334241132, -0.0673523010531981, 0.020580808427784546, -0.007385551028673986,
  0.0028905103307415234, -0.001192753911703261, 0.0005096695247430425, -0.00022315475845357939, 9.945751278180853e-5,
  -4.492623673813314e-5, 2.050721277567069e-5, -9.439488275268397e-6, 4.374866789907488e-6, -2.039215753801366e-6,
  9.55141213040742e-7, -4.492469198764566e-7, 2.1207184805554665e-7, -1.0043224823968099e-7, 4.7698101693639804e-8,
  -2.2711094608943164e-8, 1.0838659214896955e-8, -5.183475041970047e-9, 2.4836745438024785e-9, -1.1921401405860912e-9,
  5.731367241678862e-10,
]);
const LOG_GAMMA_TERMS: usize = 26;
/** B(2k)/(2k·(2k - 1)), from the Bernoulli numbers B. */
const STIRLING_SERIES = memory.data<f64>([
  1.0 / 12,
  -1.0 / 360,
  1.0 / 1260,
  -1.0 / 1680,
  1.0 / 1188,
  -691.0 / 360360,
  1.0 / 156,
  -3617.0 / 122400,
]);
const STIRLING_TERMS: usize = 8;
/** From here on, Stirling's series is good to the last bit. */
const ASYMPTOTIC: f64 = 10;
/** Up to here Γ is a product, which is exact for whole numbers. */
const LARGEST_PRODUCT: f64 = 24;
const FIRST_OVERFLOW: f64 = 172;
const HIGHEST_ORDER: f64 = 20;
const ROOT_TWO_PI: f64 = 2.5066282746310007;
const LOG_ROOT_TWO_PI: f64 = 0.9189385332046728;

/** ln Γ(2 + z), for |z| <= 1/2. */
function logGammaNearTwo(z: f64): f64 {
  return z * polynomial(LOG_GAMMA_SERIES, LOG_GAMMA_TERMS, z);
}

/** What ln Γ(x) adds to (x - 1/2) ln x - x + ln √(2π). */
function stirlingTail(x: f64): f64 {
  return polynomial(STIRLING_SERIES, STIRLING_TERMS, 1 / (x * x)) / x;
}

/** Γ(x)/Γ(2 + z), where z = x - nearest(x), for x from 3/2 on. */
function risingProduct(x: f64, z: f64): f64 {
  let product: f64 = 1;
  for (let factor = x - 1; factor > z + 1.5; factor -= 1) product *= factor;
  return product;
}

/** x less the whole number nearest to it, from -1/2 up to 1/2. */
function offsetOf(x: f64): f64 {
  const z = x - floor(x);
  return z < 0.5 ? z : x - ceil(x);
}

function isPole(x: f64): bool {
  return x <= 0 && x === floor(x);
}

/** |sin πx|, with no loss near whole numbers. */
function sizeOfSinPi(x: f64): f64 {
  return abs(NativeMath.sin(Math.PI * offsetOf(x)));
}

export function gamma(x: f64): f64 {
  if (isPole(x) || Number.isNaN(x)) return f64.NaN;
  if (x <= -0.5) {
    // Γ(x)·Γ(-x) = -π/(x sin πx), and Γ is negative on every other step, from (-1, 0) down.
    const size = Math.PI / (-x * sizeOfSinPi(x));
    const value = x > -FIRST_OVERFLOW + 1 ? size / gamma(-x) : NativeMath.exp(lgamma(x));
    return floor(x) % 2 === 0 ? value : -value;
  }
  if (x >= FIRST_OVERFLOW) return Infinity;
  if (x >= LARGEST_PRODUCT) {
    // The power is taken in halves, since the whole overflows before Γ does.
    const half = NativeMath.pow(x, 0.5 * x - 0.25);
    return half * NativeMath.exp(-x) * ROOT_TWO_PI * NativeMath.exp(stirlingTail(x)) * half;
  }
  const z = offsetOf(x);
  const nearTwo = NativeMath.exp(logGammaNearTwo(z));
  if (x < 1.5) return x < 0.5 ? nearTwo / (x * (x + 1)) : nearTwo / x;
  return nearTwo * risingProduct(x, z);
}

/** ln |Γ(x)|. */
export function lgamma(x: f64): f64 {
  if (isPole(x) || x === Infinity) return Infinity;
  if (x <= -0.5) return NativeMath.log(Math.PI / (-x * sizeOfSinPi(x))) - lgamma(-x);
  if (!(x < ASYMPTOTIC)) return (x - 0.5) * (NativeMath.log(x) - 1) + (LOG_ROOT_TWO_PI - 0.5 + stirlingTail(x));
  const z = offsetOf(x);
  if (x < 1.5) return logGammaNearTwo(z) - NativeMath.log(x < 0.5 ? abs(x * (x + 1)) : x);
  return logGammaNearTwo(z) + NativeMath.log(risingProduct(x, z));
}

function inversePower(q: f64, s: f64): f64 {
  return s === 1 ? 1 / q : NativeMath.pow(q, -s);
}

/** Σ (q + k)^-s over k from 0, for q > 0, by the Euler-Maclaurin formula. For s = 1 it stands for -ψ(q). */
function hurwitzZeta(s: f64, start: f64): f64 {
  let total: f64 = 0;
  let q = start;
  for (; q < ASYMPTOTIC + 2 * (s - 1); q += 1) total += inversePower(q, s);
  const power = inversePower(q, s);
  let tail = 0.5 * power;
  // Term k is B(2k)/(2k)! · s(s + 1)···(s + 2k - 2) · q^(1 - s - 2k).
  let factor = (s * power) / q;
  for (let k: usize = 0; k < STIRLING_TERMS; k++) {
    const twice = f64(2 * k);
    tail += load<f64>(STIRLING_SERIES + 8 * k) * factor;
    factor *= ((s + twice + 1) * (s + twice + 2)) / ((twice + 1) * (twice + 2) * q * q);
  }
  return total + tail + (s === 1 ? -NativeMath.log(q) : inversePower(q, s - 1) / (s - 1));
}

/** Derivative number order + 1 of ln |Γ(x)|. */
export function polygamma(x: f64, order: f64): f64 {
  if (isPole(x) || !(order >= 0 && order <= HIGHEST_ORDER && order === floor(order))) return f64.NaN;
  const s = order + 1;
  const sign: f64 = s % 2 === 0 ? 1 : -1;
  if (x > 0) return sign * gamma(s) * hurwitzZeta(s, x);
  // The terms with x + k < 0 are the difference of two such sums.
  const negativeTerms = hurwitzZeta(s, ceil(x) - x) - hurwitzZeta(s, 1 - x);
  return gamma(s) * (sign * hurwitzZeta(s, x - floor(x)) + negativeTerms);
}
