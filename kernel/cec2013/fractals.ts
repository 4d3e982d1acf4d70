// The two formulas that sum a series for every coordinate. Each reads the rows of a block and writes VALUES.
import { addProduct, entry, exp2x, log2x } from "../shared/simd-math";
import { laneProduct, laneSum, plus, square, times, unsignedSinPi } from "./lanes";
import { BLOCK_BYTES, dimension, rows, stride, Table, table, VALUES, width } from "./layout";

const TERMS_PER_CHAIN = 7;
const CHAIN_FREQUENCY: f64 = 2187;
const CHAIN_WEIGHT: f64 = 1.0 / 128;
const THREE = memory.data<f64>([3]);
const LOW_CHAIN = memory.data(BLOCK_BYTES, 64);
const MIDDLE_CHAIN = memory.data(BLOCK_BYTES, 64);
const HIGH_CHAIN = memory.data(BLOCK_BYTES, 64);

/** chain = 4·sin²(π·frequency·z) */
function startChain(block: usize, frequency: f64, chain: usize): void {
  const bytes = width;
  const factor = f64x2.splat(frequency);
  for (let row: usize = 0; row < rows * stride; row += stride) {
    for (let i = row; i < row + bytes; i += 16) {
      const sine = unsignedSinPi(f64x2.mul(v128.load(block + i), factor));
      v128.store(chain + i, square(f64x2.add(sine, sine)));
    }
  }
}

/**
 * Σ_i Σ_{k=0..20} 0.5^k·(cos(2π·3^k·(z + 0.5)) - cos(π·3^k)), whose terms are 0.5^k·q/2 for q = 4·sin²(π·3^k·z).
 * The triple angle takes q to q·(3 - q)². That can multiply an error by 9, so every seventh q is computed afresh.
 */
export function weierstrass(block: usize): void {
  startChain(block, 1, LOW_CHAIN);
  startChain(block, CHAIN_FREQUENCY, MIDDLE_CHAIN);
  startChain(block, CHAIN_FREQUENCY * CHAIN_FREQUENCY, HIGH_CHAIN);
  const bytes = width;
  const three = entry(THREE, 0);
  for (let row: usize = 0; row < rows; row++) {
    let sum = f64x2.splat(0);
    for (let i = row * stride, end = i + bytes; i < end; i += 16) {
      // Horner's rule sums each chain with weights from 64 down to 1.
      let low = v128.load(i, LOW_CHAIN);
      let middle = v128.load(i, MIDDLE_CHAIN);
      let high = v128.load(i, HIGH_CHAIN);
      let lowSum = low;
      let middleSum = middle;
      let highSum = high;
      for (let k = 1; k < TERMS_PER_CHAIN; k++) {
        low = f64x2.mul(low, square(f64x2.sub(three, low)));
        middle = f64x2.mul(middle, square(f64x2.sub(three, middle)));
        high = f64x2.mul(high, square(f64x2.sub(three, high)));
        lowSum = f64x2.add(f64x2.add(lowSum, lowSum), low);
        middleSum = f64x2.add(f64x2.add(middleSum, middleSum), middle);
        highSum = f64x2.add(f64x2.add(highSum, highSum), high);
      }
      sum = f64x2.add(sum, f64x2.add(lowSum, times(f64x2.add(middleSum, times(highSum, CHAIN_WEIGHT)), CHAIN_WEIGHT)));
    }
    store<f64>(row << 3, laneSum(sum) * CHAIN_WEIGHT, VALUES);
  }
}

// With d the distance to the nearest integer, Σ_{j=0..7} d(2^j·u)/2^j is linear on each 256th of [0, 1).
const CELLS: usize = 256;
/** Each cell's intercept and slope, as a function of 1 + u. */
const LINES = memory.data(<i32>CELLS * 16, 64);

function eightTerms(u: f64): f64 {
  let sum: f64 = 0;
  for (let scale: f64 = 1; scale < <f64>CELLS; scale *= 2) sum += abs(scale * u - nearest(scale * u)) / scale;
  return sum;
}

for (let cell: usize = 0; cell < CELLS; cell++) {
  const left = <f64>cell / <f64>CELLS;
  const slope = (eightTerms(left + 1 / <f64>CELLS) - eightTerms(left)) * <f64>CELLS;
  v128.store(cell << 4, f64x2(eightTerms(left) - slope * (1 + left), slope), LINES);
}

/** The eight terms at the fractional part of `u`. */
/* @inline */
function lookUpEightTerms(u: v128): v128 {
  // The cell is the top byte of the mantissa of 1 + that part.
  const bits = plus(f64x2.sub(u, f64x2.floor(u)), 1);
  const first = v128.load((<usize>i32x4.extract_lane(bits, 1) >> 8) & 0xff0, LINES);
  const second = v128.load((<usize>i32x4.extract_lane(bits, 3) >> 8) & 0xff0, LINES);
  const intercepts = i64x2.shuffle(first, second, 0, 2);
  return addProduct(
    intercepts,
    i64x2.shuffle(first, second, 1, 3),
    v128.or(v128.and(bits, i64x2.splat(((<i64>1) << 52) - 1)), f64x2.splat(1)),
  );
}

/** (10/D²)·(Π (1 + (i + 1)·K(z))^(10/D^1.2) - 1), where K(z) = Σ_{j=1..32} d(2^j·z)/2^j. */
export function katsuura(block: usize): void {
  const bytes = width;
  for (let row: usize = 0; row < rows; row++) {
    const z = block + row * stride;
    let product = f64x2.splat(1);
    let halfRank = f64x2(0.5, 1);
    for (let i: usize = 0; i < bytes; i += 16) {
      const v = f64x2.abs(v128.load(z + i));
      // A look-up is always finite, so v - v carries a NaN through.
      let series = f64x2.add(f64x2.sub(v, v), lookUpEightTerms(times(v, 2 * 256 * 256 * 256)));
      series = f64x2.add(times(series, 1 / 256.0), lookUpEightTerms(times(v, 2 * 256 * 256)));
      series = f64x2.add(times(series, 1 / 256.0), lookUpEightTerms(times(v, 2 * 256)));
      series = f64x2.add(times(series, 1 / 256.0), lookUpEightTerms(times(v, 2)));
      product = f64x2.mul(product, plus(f64x2.mul(halfRank, series), 1));
      halfRank = plus(halfRank, 1);
    }
    store<f64>(row << 3, laneProduct(product), VALUES);
  }
  const exponent = load<f64>(table(Table.KatsuuraExponent));
  const scale = 10 / <f64>(dimension * dimension);
  for (let i: usize = 0; i < rows << 3; i += 16) {
    v128.store(i, times(plus(exp2x(times(log2x(v128.load(i, VALUES)), exponent)), -1), scale), VALUES);
  }
}
