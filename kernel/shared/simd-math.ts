// exp, log, sin and cos of both f64 lanes of a v128, within 1.5 ulp.
// Each reduces its argument to a short interval and evaluates a polynomial that interpolates at Chebyshev nodes.
// A lane outside the fast range takes the scalar function, and the other lane keeps its bits.
// The tables are static data, so a kernel's own memory must start at or above __heap_base.

/** (e^r - 1 - r) / r², for |r| <= ln(2)/2. */
const EXP_SERIES = memory.data<f64>([
  0.5000000000000001, 0.16666666666666669, 0.041666666666624136, 0.008333333333330063, 0.001388888891720967,
  0.00019841269863050506, 2.4801521302241082e-5, 2.7557268464831627e-6, 2.7620085455018414e-7, 2.510038319586702e-8,
]);
/** (2·atanh(s) - 2s) / s³ in powers of s², for |s| <= 0.172. */
const LOG_SERIES = memory.data<f64>([
  0.666666666666667, 0.3999999999989945, 0.28571428626001427, 0.22222211130560726, 0.18182889433757515,
  0.15331711346672997, 0.14616576421644387,
]);
/** (sin r - r) / r³ in powers of r², for |r| <= π/4. */
const SIN_SERIES = memory.data<f64>([
  -0.16666666666666666, 0.008333333333330946, -0.000198412698367542, 2.7557316100283695e-6, -2.5051131372218632e-8,
  1.5918095236696272e-10,
]);
/** (cos r - 1 + r²/2) / r⁴ in powers of r². */
const COS_SERIES = memory.data<f64>([
  0.041666666666666664, -0.0013888888888887395, 2.480158729876295e-5, -2.755731727031051e-7, 2.087614597263508e-9,
  -1.1382611119025631e-11,
]);
/** Constants in parts; all but the last end in 20 zero bits, so that their multiples are exact. */
const HALF_PI_PARTS = memory.data<f64>([1.5707963267341256, 6.077100506303966e-11, 2.0222662487959506e-21]);
const LN2_PARTS = memory.data<f64>([0.6931471803691238, 1.9082149292705877e-10]);

/** Adding 1.5·2^52 rounds to an integer, and leaves that integer in the low bits. */
export const ROUNDER: f64 = 6755399441055744.0;
const SQRT_HALF_BITS: i64 = reinterpret<i64>(Math.SQRT1_2);

/** V8 rebuilds a literal vector with three instructions at each use, where a load takes one. */
enum Constant {
  Rounder,
  BiasedRounder,
  One,
  Two,
  MinusHalf,
  Log2E,
  TwoOverPi,
  LargestFastExponent,
  LargestFastAngle,
  SmallestNormal,
  LargestFinite,
}
const CONSTANTS = memory.data<f64>([
  ROUNDER,
  ROUNDER + 1023,
  1,
  2,
  -0.5,
  Math.LOG2E,
  2 / Math.PI,
  708,
  1e6,
  f64.MIN_NORMAL_VALUE,
  f64.MAX_VALUE,
]);

enum Scalar {
  Exp,
  Log,
  Sin,
  Cos,
}

/** Entry `index` of a table of f64, in both lanes. */
/* @inline */
export function entry(table: usize, index: usize): v128 {
  return v128.load64_splat(table + (index << 3));
}

/* @inline */
function constant(name: Constant): v128 {
  return entry(CONSTANTS, name);
}

/** c[first] + c[first + 1]·x. Polynomials are built from such pairs (Estrin's scheme), which can run side by side. */
/* @inline */
export function linear(table: usize, first: usize, x: v128): v128 {
  return f64x2.add(entry(table, first), f64x2.mul(entry(table, first + 1), x));
}

/** a + b·x, rounded twice. */
/* @inline */
export function addProduct(a: v128, b: v128, x: v128): v128 {
  return f64x2.add(a, f64x2.mul(b, x));
}

/* @inline */
function quintic(table: usize, x: v128, x2: v128): v128 {
  return addProduct(linear(table, 0, x), addProduct(linear(table, 2, x), linear(table, 4, x), x2), x2);
}

function scalar(kind: Scalar, x: f64): f64 {
  if (kind === Scalar.Exp) return NativeMath.exp(x);
  if (kind === Scalar.Log) return NativeMath.log(x);
  return kind === Scalar.Sin ? NativeMath.sin(x) : NativeMath.cos(x);
}

function mendSlowLanes(kind: Scalar, x: v128, result: v128, isFast: v128): v128 {
  const first = f64x2.splat(scalar(kind, f64x2.extract_lane(x, 0)));
  return v128.bitselect(result, f64x2.replace_lane(first, 1, scalar(kind, f64x2.extract_lane(x, 1))), isFast);
}

/** e^x for |x| <= 708 only. */
/* @inline */
export function expInRange(x: v128): v128 {
  const rounder = constant(Constant.Rounder);
  const shifted = addProduct(rounder, x, constant(Constant.Log2E));
  const n = f64x2.sub(shifted, rounder);
  const r = f64x2.sub(f64x2.sub(x, f64x2.mul(n, entry(LN2_PARTS, 0))), f64x2.mul(n, entry(LN2_PARTS, 1)));
  const r2 = f64x2.mul(r, r);
  const r4 = f64x2.mul(r2, r2);
  const low = addProduct(linear(EXP_SERIES, 0, r), linear(EXP_SERIES, 2, r), r2);
  const series = addProduct(low, quintic(EXP_SERIES + 32, r, r2), r4);
  return i64x2.add(f64x2.add(constant(Constant.One), addProduct(r, series, r2)), i64x2.shl(shifted, 52));
}

/* @inline */
export function exp2x(x: v128): v128 {
  const result = expInRange(x);
  const isFast = f64x2.le(f64x2.abs(x), constant(Constant.LargestFastExponent));
  return i64x2.bitmask(isFast) === 3 ? result : mendSlowLanes(Scalar.Exp, x, result, isFast);
}

/** ln x for finite, normal, positive x only. */
/* @inline */
export function logInRange(x: v128): v128 {
  // x = 2^k·(1 + f), with 1 + f between sqrt(1/2) and sqrt(2).
  const biased = i64x2.shr_u(i64x2.add(x, i64x2.splat(((<i64>1023) << 52) - SQRT_HALF_BITS)), 52);
  const k = f64x2.sub(v128.or(biased, constant(Constant.Rounder)), constant(Constant.BiasedRounder));
  const one = constant(Constant.One);
  const f = f64x2.sub(i64x2.add(i64x2.sub(x, i64x2.shl(biased, 52)), one), one);
  // ln(1 + f) = 2·atanh(s) = f - s·(f - series), where s = f/(2 + f).
  const s = f64x2.div(f, f64x2.add(f, constant(Constant.Two)));
  const z = f64x2.mul(s, s);
  const z2 = f64x2.mul(z, z);
  const series = addProduct(f64x2.mul(entry(LOG_SERIES, 0), z), quintic(LOG_SERIES + 8, z, z2), z2);
  const small = f64x2.sub(f64x2.mul(s, f64x2.sub(f, series)), f64x2.mul(k, entry(LN2_PARTS, 1)));
  return addProduct(f64x2.sub(f, small), k, entry(LN2_PARTS, 0));
}

/* @inline */
export function log2x(x: v128): v128 {
  const result = logInRange(x);
  const isFast = v128.and(
    f64x2.ge(x, constant(Constant.SmallestNormal)),
    f64x2.le(x, constant(Constant.LargestFinite)),
  );
  return i64x2.bitmask(isFast) === 3 ? result : mendSlowLanes(Scalar.Log, x, result, isFast);
}

/** sin(angle + quarterTurns·π/2), for an angle from 0 to 10^6. */
/* @inline */
function turnedSine(angle: v128, quarterTurns: i64): v128 {
  const rounder = constant(Constant.Rounder);
  const shifted = addProduct(rounder, angle, constant(Constant.TwoOverPi));
  const n = f64x2.sub(shifted, rounder);
  const coarse = f64x2.sub(angle, f64x2.mul(n, entry(HALF_PI_PARTS, 0)));
  const step = f64x2.mul(n, entry(HALF_PI_PARTS, 1));
  const fine = f64x2.sub(coarse, step);
  const lost = f64x2.sub(f64x2.sub(coarse, fine), step);
  const r = f64x2.add(fine, f64x2.sub(lost, f64x2.mul(n, entry(HALF_PI_PARTS, 2))));
  const z = f64x2.mul(r, r);
  const z2 = f64x2.mul(z, z);
  const sine = addProduct(r, f64x2.mul(r, z), quintic(SIN_SERIES, z, z2));
  const cosine = f64x2.add(
    constant(Constant.One),
    addProduct(f64x2.mul(z, constant(Constant.MinusHalf)), z2, quintic(COS_SERIES, z, z2)),
  );
  const quadrant = quarterTurns ? i64x2.add(shifted, i64x2.splat(quarterTurns)) : shifted;
  const isOdd = i64x2.neg(i64x2.shr_u(i64x2.shl(quadrant, 63), 63));
  return v128.xor(v128.bitselect(cosine, sine, isOdd), i64x2.shl(i64x2.shr_u(quadrant, 1), 63));
}

/* @inline */
export function sin2x(x: v128): v128 {
  const angle = f64x2.abs(x);
  const result = v128.xor(turnedSine(angle, 0), v128.xor(x, angle));
  const isFast = f64x2.le(angle, constant(Constant.LargestFastAngle));
  return i64x2.bitmask(isFast) === 3 ? result : mendSlowLanes(Scalar.Sin, x, result, isFast);
}

/* @inline */
export function cos2x(x: v128): v128 {
  const angle = f64x2.abs(x);
  const result = turnedSine(angle, 1);
  const isFast = f64x2.le(angle, constant(Constant.LargestFastAngle));
  return i64x2.bitmask(isFast) === 3 ? result : mendSlowLanes(Scalar.Cos, x, result, isFast);
}
