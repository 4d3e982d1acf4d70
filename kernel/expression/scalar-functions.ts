import { gamma, lgamma, polygamma } from "./gamma";
import { erf, erfc, erfcx, logNormcdf, normcdf } from "./normal";
import { Op } from "./opcodes";

/** |x| = significand · 2^exponent, with a whole significand below 2^53. */
function exponentOf(x: f64): i64 {
  return max<i64>(1, reinterpret<i64>(abs(x)) >> 52) - 1075;
}

function significandOf(x: f64): i64 {
  return reinterpret<i64>(abs(x)) - ((exponentOf(x) + 1074) << 52);
}

/** a·b mod m, for a and b below m < 2^53. The quotient is off by at most a few, so the wrapped difference is exact. */
function productModulo(a: i64, b: i64, m: i64): i64 {
  const difference = (a * b - i64((f64(a) * f64(b)) / f64(m)) * m) % m;
  return difference < 0 ? difference + m : difference;
}

/** x % divisor, exactly. The built-in takes one step for each bit between their exponents, up to two thousand. */
function remainderOf(x: f64, divisor: f64): f64 {
  if (!(abs(x) >= abs(divisor) && abs(x) <= f64.MAX_VALUE && divisor !== 0)) return x % divisor;
  const modulus = significandOf(divisor);
  const shift = exponentOf(x) - exponentOf(divisor);
  let result = i64((u64(significandOf(x)) << u64(min<i64>(shift, 11))) % u64(modulus));
  for (let left = shift - 11, power = 2 % modulus; left > 0; left >>= 1) {
    if (left & 1) result = productModulo(result, power, modulus);
    power = productModulo(power, power, modulus);
  }
  return copysign(NativeMath.scalbn(f64(result), i32(exponentOf(divisor))), x);
}

function mod(x: f64, divisor: f64): f64 {
  const remainder = remainderOf(x, divisor);
  if (remainder === 0) return copysign(0.0, divisor);
  return remainder < 0 === divisor < 0 ? remainder : remainder + divisor;
}

function logsumexp(a: f64, b: f64): f64 {
  const larger = max(a, b);
  return Number.isFinite(larger) ? larger + NativeMath.log1p(NativeMath.exp(-abs(a - b))) : larger;
}

export function scalarFunction(op: i32, a: f64, b: f64): f64 {
  switch (op) {
    case Op.tan:
      return NativeMath.tan(a);
    case Op.asin:
      return NativeMath.asin(a);
    case Op.acos:
      return NativeMath.acos(a);
    case Op.atan:
      return NativeMath.atan(a);
    case Op.sinh:
      return NativeMath.sinh(a);
    case Op.cosh:
      return NativeMath.cosh(a);
    case Op.tanh:
      return NativeMath.tanh(a);
    case Op.log10:
      return NativeMath.log10(a);
    case Op.log2:
      return NativeMath.log2(a);
    case Op.erf:
      return erf(a);
    case Op.pow:
      return NativeMath.pow(a, b);
    case Op.atan2:
      return NativeMath.atan2(a, b);
    case Op.hypot:
      return NativeMath.hypot(a, b);
    case Op.log1p:
      return NativeMath.log1p(a);
    case Op.expm1:
      return NativeMath.expm1(a);
    case Op.asinh:
      return NativeMath.asinh(a);
    case Op.acosh:
      return NativeMath.acosh(a);
    case Op.atanh:
      return NativeMath.atanh(a);
    case Op.cbrt:
      return NativeMath.cbrt(a);
    case Op.gamma:
      return gamma(a);
    case Op.lgamma:
      return lgamma(a);
    case Op.erfc:
      return erfc(a);
    case Op.erfcx:
      return erfcx(a);
    case Op.normcdf:
      return normcdf(a);
    case Op.logNormcdf:
      return logNormcdf(a);
    case Op.polygamma:
      return polygamma(a, b);
    case Op.logsumexp:
      return logsumexp(a, b);
    case Op.mod:
      return mod(a, b);
    default:
      return unreachable();
  }
}
