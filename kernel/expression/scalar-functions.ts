import { Op } from "./opcodes";

const TWO_OVER_ROOT_PI: f64 = 1.1283791670955126;

function erf(x: f64): f64 {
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

function mod(x: f64, divisor: f64): f64 {
  const remainder = x % divisor;
  if (remainder === 0) return copysign(0.0, divisor);
  return remainder < 0 === divisor < 0 ? remainder : remainder + divisor;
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
    default:
      return mod(a, b);
  }
}
