// The changes of coordinates that the basic functions share. Each sweeps the whole block.
// Long formulas are split into short loops, since the processor overlaps more turns of those.
import { addProduct, exp2x, expInRange, logInRange } from "../shared/simd-math";
import { laneSum, sinPi, times } from "./lanes";
import {
  BLOCK_BYTES,
  DISTANCES,
  dimension,
  MOST_ROWS,
  POINTS,
  rows,
  shiftOf,
  stride,
  Table,
  table,
  width,
} from "./layout";

/** target = scale·(x - o), and DISTANCES = ‖x - o‖². */
export function shift(component: usize, scale: f64, target: usize): void {
  const origin = shiftOf(component);
  const isCoordinate = table(Table.IsCoordinate);
  const bytes = width;
  const factor = f64x2.splat(scale);
  for (let row: usize = 0; row < rows; row++) {
    const point = POINTS + ((row * dimension) << 3);
    const shifted = target + row * stride;
    let distance = f64x2.splat(0);
    for (let i: usize = 0; i < bytes; i += 16) {
      const s = v128.and(f64x2.sub(v128.load(point + i), v128.load(origin + i)), v128.load(isCoordinate + i));
      v128.store(shifted + i, f64x2.mul(s, factor));
      distance = addProduct(distance, s, s);
    }
    store<f64>(DISTANCES + (row << 3), laneSum(distance));
  }
}

/** Multiplies each coordinate by its entry in a table. */
export function stretch(name: Table, block: usize): void {
  const factors = table(name);
  const bytes = width;
  for (let row = block; row < block + rows * stride; row += stride) {
    for (let i: usize = 0; i < bytes; i += 16) {
      v128.store(row + i, f64x2.mul(v128.load(row + i), v128.load(factors + i)));
    }
  }
}

/** Rounds each coordinate of size over 1/2 to a multiple of 1/2. */
export function roundToSteps(block: usize): void {
  const half = f64x2.splat(0.5);
  const bytes = width;
  for (let row = block; row < block + rows * stride; row += stride) {
    for (let i: usize = 0; i < bytes; i += 16) {
      const v = v128.load(row + i);
      const stepped = f64x2.mul(f64x2.floor(f64x2.add(f64x2.add(v, v), half)), half);
      v128.store(row + i, v128.bitselect(stepped, v, f64x2.gt(f64x2.abs(v), half)));
    }
  }
}

// The two ends of each row, and a value on its way from one loop to the next.
const ENDS = memory.data(MOST_ROWS * 16, 64);
const SWINGS = memory.data(MOST_ROWS * 16, 64);

/* @inline */
function bySign(v: v128, positive: f64, negative: f64): v128 {
  return v128.bitselect(f64x2.splat(positive), f64x2.splat(negative), f64x2.gt(v, f64x2.splat(0)));
}

/** T_osz. The organisers' program applies it to the first and last coordinates alone. */
export function oscillate(block: usize, onlyPositive: bool): void {
  const last = (dimension - 1) << 3;
  const bytes = rows << 4;
  const step = stride;
  for (let i: usize = 0, row = block; i < bytes; i += 16, row += step) {
    const v = v128.load64_lane(row + last, v128.load64_zero(row), 1);
    v128.store(i, v, ENDS);
    // Any finite logarithm keeps 0 at 0, and an infinity infinite.
    v128.store(i, logInRange(f64x2.abs(v)), SWINGS);
  }
  for (let i: usize = 0; i < bytes; i += 16) {
    const v = v128.load(i, ENDS);
    const h = v128.load(i, SWINGS);
    const fast = sinPi(f64x2.mul(h, bySign(v, 10 / Math.PI, 5.5 / Math.PI)));
    const slow = sinPi(f64x2.mul(h, bySign(v, 7.9 / Math.PI, 3.1 / Math.PI)));
    v128.store(i, times(f64x2.add(fast, slow), 0.049), SWINGS);
  }
  for (let i: usize = 0, row = block; i < bytes; i += 16, row += step) {
    const v = v128.load(i, ENDS);
    const moved = f64x2.mul(v, expInRange(v128.load(i, SWINGS)));
    const result = onlyPositive ? v128.bitselect(moved, v, f64x2.gt(v, f64x2.splat(0))) : moved;
    v128.store64_lane(row, result, 0);
    v128.store64_lane(row + last, result, 1);
  }
}

// The positive coordinates of a block, packed so that no lane computes a power in vain.
const BASES = memory.data(BLOCK_BYTES, 64);
const RAMPS = memory.data(BLOCK_BYTES, 64);
const PLACES = memory.data(BLOCK_BYTES, 64);

/** Returns the bytes of BASES that it filled. The first coordinate is left out, since its exponent is 1. */
function packPositives(source: usize, target: usize): usize {
  const ramp = table(Table.Ramp);
  const bytes = dimension << 3;
  let packed: usize = 0;
  for (let row: usize = 0; row < rows * stride; row += stride) {
    const first = load<f64>(source + row);
    store<u64>(target + row, select<u64>(load<u64>(source + row), load<u64>(target + row), first > 0));
    for (let i: usize = 8; i < bytes; i += 8) {
      const bits = load<i64>(source + row + i);
      store<i64>(packed, bits, BASES);
      store<u64>(packed, load<u64>(ramp + i), RAMPS);
      store<usize>(packed, target + row + i, PLACES);
      packed += (<usize>(bits > 0)) << 3;
    }
  }
  store<f64>(packed, 1, BASES);
  return packed;
}

/**
 * T_asy: target = v^(1 + beta·r·sqrt(v)) where v, the source, is positive.
 * Elsewhere the organisers' program leaves what the target held before, not v.
 */
export function skew(beta: f64, source: usize, target: usize): void {
  const packed = packPositives(source, target);
  const factor = f64x2.splat(beta);
  for (let i: usize = 0; i < packed; i += 16) {
    const v = v128.load(i, BASES);
    // The logarithm is wrong for a subnormal v, whose excess is too small for that to show.
    const excess = f64x2.mul(f64x2.mul(factor, v128.load(i, RAMPS)), f64x2.sqrt(v));
    v128.store(i, f64x2.mul(excess, logInRange(v)), RAMPS);
  }
  for (let i: usize = 0; i < packed; i += 16) {
    v128.store(i, f64x2.mul(v128.load(i, BASES), exp2x(v128.load(i, RAMPS))), BASES);
  }
  for (let i: usize = 0; i < packed; i += 8) store<u64>(load<usize>(i, PLACES), load<u64>(i, BASES));
}
