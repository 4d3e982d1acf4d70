import { cos2x, logInRange, sin2x } from "../shared/simd-math";

/** SplitMix64's increment. */
const GOLDEN_GAMMA: u64 = (u64(0x9e3779b9) << 32) | 0x7f4a7c15;
const FIRST_MIX: u64 = (u64(0xbf58476d) << 32) | 0x1ce4e5b9;
const SECOND_MIX: u64 = (u64(0x94d049bb) << 32) | 0x133111eb;

/* @inline */
function mix(counter: u64): u64 {
  const once = (counter ^ (counter >> 30)) * FIRST_MIX;
  const twice = (once ^ (once >> 27)) * SECOND_MIX;
  return twice ^ (twice >> 31);
}

/** The two low 32-bit lanes as uniform numbers on (0, 1). */
/* @inline */
function uniforms(bits: v128): v128 {
  const centred = f64x2.add(f64x2.convert_low_i32x4_s(bits), f64x2.splat(2147483648.5));
  return f64x2.mul(centred, f64x2.splat(1.0 / 4294967296.0));
}

/** Box and Muller's transform: √(-2 ln u)·(cos 2πv, sin 2πv). It writes in fours, so up to three past `count`. */
export function writeNormals(target: usize, count: i32, seed: u64): void {
  let counter = seed;
  for (let at = target; at < target + (usize(count) << 3); at += 32) {
    const u = uniforms(i64x2.splat(mix(counter)));
    const v = uniforms(i64x2.splat(mix(counter + GOLDEN_GAMMA)));
    counter += 2 * GOLDEN_GAMMA;
    const radius = f64x2.sqrt(f64x2.mul(f64x2.splat(-2), logInRange(u)));
    const angle = f64x2.mul(f64x2.splat(2 * Math.PI), v);
    v128.store(at, f64x2.mul(radius, cos2x(angle)));
    v128.store(at, f64x2.mul(radius, sin2x(angle)), 16);
  }
}
