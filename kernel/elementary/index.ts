// AssemblyScript's own elementary functions, exported for src/math/elementary.ts.

export {
  below,
  productDown,
  productError,
  productUp,
  quotientDown,
  quotientUp,
  sumDown,
  sumError,
  sumUp,
} from "./rounding";

export function exp(x: f64): f64 {
  return NativeMath.exp(x);
}

export function log(x: f64): f64 {
  return NativeMath.log(x);
}

export function pow(base: f64, exponent: f64): f64 {
  return NativeMath.pow(base, exponent);
}

export function sin(x: f64): f64 {
  return NativeMath.sin(x);
}

export function cos(x: f64): f64 {
  return NativeMath.cos(x);
}

export function tan(x: f64): f64 {
  return NativeMath.tan(x);
}
