// Formulas with one term for each coordinate. Each reads the rows of a block and writes VALUES.
import { addProduct, exp2x } from "../shared/simd-math";
import { laneProduct, laneSum, plus, sinPi, sinPiSquared, square, times } from "./lanes";
import { dimension, rows, stride, Table, table, VALUES, width } from "./layout";

/** Σ weight·z² */
export function weightedSquares(name: Table, block: usize): void {
  const weights = table(name);
  const bytes = width;
  for (let row: usize = 0; row < rows; row++) {
    const z = block + row * stride;
    let sum = f64x2.splat(0);
    for (let i: usize = 0; i < bytes; i += 16) sum = addProduct(sum, v128.load(weights + i), square(v128.load(z + i)));
    store<f64>(row << 3, laneSum(sum), VALUES);
  }
}

/** sqrt(Σ |z|^p), with p from 2 to 6. */
export function differentPowers(block: usize): void {
  const powers = table(Table.Powers);
  const bytes = width;
  for (let row: usize = 0; row < rows; row++) {
    const z = block + row * stride;
    let sum = f64x2.splat(0);
    for (let i: usize = 0; i < bytes; i += 16) {
      const size = f64x2.abs(v128.load(z + i));
      const p = v128.load(powers + i);
      let term = square(size);
      term = v128.bitselect(f64x2.mul(term, size), term, f64x2.ge(p, f64x2.splat(3)));
      term = v128.bitselect(f64x2.mul(term, size), term, f64x2.ge(p, f64x2.splat(4)));
      term = v128.bitselect(f64x2.mul(term, size), term, f64x2.ge(p, f64x2.splat(5)));
      term = v128.bitselect(f64x2.mul(term, size), term, f64x2.ge(p, f64x2.splat(6)));
      sum = f64x2.add(sum, term);
    }
    store<f64>(row << 3, sqrt(laneSum(sum)), VALUES);
  }
}

/** 20 + e - 20·exp(-0.2·sqrt(mean z²)) - exp(mean cos 2πz) */
export function ackley(block: usize): void {
  const bytes = width;
  for (let row: usize = 0; row < rows; row++) {
    const z = block + row * stride;
    let squares = f64x2.splat(0);
    let ripples = squares;
    for (let i: usize = 0; i < bytes; i += 16) {
      const v = v128.load(z + i);
      squares = addProduct(squares, v, v);
      ripples = f64x2.add(ripples, sinPiSquared(v));
    }
    // The floor keeps exp on its fast path, and is too low to change the sum.
    const funnel = max(-0.2 * sqrt(laneSum(squares) / <f64>dimension), -100);
    const decays = exp2x(f64x2(funnel, (-2 * laneSum(ripples)) / <f64>dimension));
    store<f64>(row << 3, laneSum(f64x2.mul(f64x2(20, Math.E), f64x2.sub(f64x2.splat(1), decays))), VALUES);
  }
}

/** 1 + Σ z²/4000 - Π cos(z/sqrt(i + 1)) */
export function griewank(block: usize): void {
  const turns = table(Table.GriewankTurns);
  const bytes = width;
  for (let row: usize = 0; row < rows; row++) {
    const z = block + row * stride;
    let squares = f64x2.splat(0);
    let product = f64x2.splat(1);
    for (let i: usize = 0; i < bytes; i += 16) {
      const v = v128.load(z + i);
      squares = addProduct(squares, v, v);
      product = f64x2.mul(product, plus(times(sinPiSquared(f64x2.mul(v, v128.load(turns + i))), -2), 1));
    }
    store<f64>(row << 3, laneSum(squares) / 4000 + (1 - laneProduct(product)), VALUES);
  }
}

/** Σ (z² - 10·cos 2πz + 10) */
export function rastrigin(block: usize): void {
  const bytes = width;
  for (let row: usize = 0; row < rows; row++) {
    const z = block + row * stride;
    let squares = f64x2.splat(0);
    let ripples = squares;
    for (let i: usize = 0; i < bytes; i += 16) {
      const v = v128.load(z + i);
      squares = addProduct(squares, v, v);
      ripples = f64x2.add(ripples, sinPiSquared(v));
    }
    store<f64>(row << 3, laneSum(squares) + 20 * laneSum(ripples), VALUES);
  }
}

const SCHWEFEL_PEAK: f64 = 420.9687462275036;
const SCHWEFEL_HEIGHT: f64 = 418.9828872724338;

/** Σ (height - z·sin sqrt|z|), for z = peak + the stretched coordinate; beyond ±500, z folds back and is penalised. */
export function schwefel(block: usize, spare: usize): void {
  const factors = table(Table.Stretch10);
  const bytes = width;
  const edge = f64x2.splat(500);
  for (let row: usize = 0; row < rows; row++) {
    const amplitudes = block + row * stride;
    const angles = spare + row * stride;
    let penalty = f64x2.splat(0);
    for (let i: usize = 0; i < bytes; i += 16) {
      const z = plus(f64x2.mul(v128.load(amplitudes + i), v128.load(factors + i)), SCHWEFEL_PEAK);
      const size = f64x2.abs(z);
      const isOutside = f64x2.gt(size, edge);
      // 500 - (|z| mod 500)
      const folded = f64x2.abs(f64x2.sub(f64x2.mul(f64x2.ceil(times(size, 1 / 500.0)), edge), size));
      const w = v128.bitselect(folded, size, isOutside);
      v128.store(amplitudes + i, v128.xor(w, v128.xor(z, size)));
      v128.store(angles + i, f64x2.sqrt(w));
      penalty = f64x2.add(penalty, v128.and(square(f64x2.sub(size, edge)), isOutside));
    }
    store<f64>(row << 3, laneSum(penalty) / (10000 * <f64>dimension), VALUES);
  }
  for (let row: usize = 0; row < rows; row++) {
    const amplitudes = block + row * stride;
    const angles = spare + row * stride;
    let sum = f64x2.splat(0);
    for (let i: usize = 0; i < bytes; i += 16) {
      const wave = f64x2.mul(v128.load(amplitudes + i), sinPi(times(v128.load(angles + i), 1 / Math.PI)));
      sum = f64x2.add(sum, f64x2.sub(f64x2.splat(SCHWEFEL_HEIGHT), wave));
    }
    store<f64>(row << 3, load<f64>(row << 3, VALUES) + laneSum(sum), VALUES);
  }
}

/** Lunacek's two funnels: min(Σ t², D + c·Σ (t + 2.5 - m)²). */
export function twoFunnels(block: usize): void {
  const isCoordinate = table(Table.IsCoordinate);
  const bytes = width;
  const c = 1 - 1 / (2 * sqrt(<f64>dimension + 20) - 8.2);
  const gap = f64x2.splat(2.5 + sqrt(5.25 / c));
  for (let row: usize = 0; row < rows; row++) {
    const t = block + row * stride;
    let deep = f64x2.splat(0);
    let wide = deep;
    for (let i: usize = 0; i < bytes; i += 16) {
      const v = v128.load(t + i);
      deep = addProduct(deep, v, v);
      wide = f64x2.add(wide, v128.and(square(f64x2.add(v, gap)), v128.load(isCoordinate + i)));
    }
    store<f64>(row << 3, min(laneSum(deep), <f64>dimension + c * laneSum(wide)), VALUES);
  }
}

/** Adds 10·(D - Σ cos 2πz) to VALUES. */
export function addRipples(block: usize): void {
  const bytes = width;
  for (let row: usize = 0; row < rows; row++) {
    const z = block + row * stride;
    let sum = f64x2.splat(0);
    for (let i: usize = 0; i < bytes; i += 16) sum = f64x2.add(sum, sinPiSquared(v128.load(z + i)));
    store<f64>(row << 3, load<f64>(row << 3, VALUES) + 20 * laneSum(sum), VALUES);
  }
}
