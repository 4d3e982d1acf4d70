// F21 to F28: Σ w·(λ·f + 100k) / Σ w over components k, with w = exp(-d/(2Dσ²))/sqrt(d) and d = ‖x - o‖².
import { exp2x } from "../shared/simd-math";
import { Basic, evaluateBasic } from "./basics";
import { plus, times } from "./lanes";
import { DISTANCES, dimension, MOST_ROWS, rows, VALUES } from "./layout";

const WEIGHT_AT_OPTIMUM: f64 = 1e99;
// Running sums for each row. Here a vector holds two rows.
const WEIGHTS = memory.data(MOST_ROWS * 8, 64);
const WEIGHTED = memory.data(MOST_ROWS * 8, 64);
const UNWEIGHTED = memory.data(MOST_ROWS * 8, 64);
let components: usize = 0;

/* @inline */
function accumulate(address: usize, term: v128): void {
  v128.store(address, components === 0 ? term : f64x2.add(v128.load(address), term));
}

function addComponent(basic: Basic, lambda: f64, sigma: f64): void {
  evaluateBasic(basic, components);
  const decay = -1 / (2 * <f64>dimension * sigma * sigma);
  for (let i: usize = 0; i < rows << 3; i += 16) {
    const d = v128.load(i, DISTANCES);
    const falling = f64x2.div(exp2x(times(d, decay)), f64x2.sqrt(d));
    const weight = v128.bitselect(f64x2.splat(WEIGHT_AT_OPTIMUM), falling, f64x2.eq(d, f64x2.splat(0)));
    const value = plus(times(v128.load(i, VALUES), lambda), 100 * <f64>components);
    accumulate(WEIGHTS + i, weight);
    accumulate(WEIGHTED + i, f64x2.mul(weight, value));
    accumulate(UNWEIGHTED + i, value);
  }
  components++;
}

function addComponents(n: i32): void {
  switch (n) {
    case 21:
      addComponent(Basic.Rosenbrock, 1, 10);
      addComponent(Basic.RotatedPowers, 1e-6, 20);
      addComponent(Basic.BentCigar, 1e-26, 30);
      addComponent(Basic.Discus, 1e-6, 40);
      addComponent(Basic.Sphere, 0.1, 50);
      break;
    case 22:
    case 23:
      while (components < 3) addComponent(n === 22 ? Basic.Schwefel : Basic.RotatedSchwefel, 1, 20);
      break;
    case 24:
    case 25:
      addComponent(Basic.RotatedSchwefel, 0.25, n === 24 ? 20 : 10);
      addComponent(Basic.RotatedRastrigin, 1, n === 24 ? 20 : 30);
      addComponent(Basic.Weierstrass, 2.5, n === 24 ? 20 : 50);
      break;
    case 26:
      addComponent(Basic.RotatedSchwefel, 0.25, 10);
      addComponent(Basic.RotatedRastrigin, 1, 10);
      addComponent(Basic.Elliptic, 1e-7, 10);
      addComponent(Basic.Weierstrass, 2.5, 10);
      addComponent(Basic.Griewank, 10, 10);
      break;
    case 27:
      addComponent(Basic.Griewank, 100, 10);
      addComponent(Basic.RotatedRastrigin, 10, 10);
      addComponent(Basic.RotatedSchwefel, 2.5, 10);
      addComponent(Basic.Weierstrass, 25, 20);
      addComponent(Basic.Sphere, 0.1, 20);
      break;
    case 28:
      addComponent(Basic.GriewankOfRosenbrock, 2.5, 10);
      addComponent(Basic.SchafferF7, 0.0025, 20);
      addComponent(Basic.RotatedSchwefel, 2.5, 30);
      addComponent(Basic.SchafferF6, 0.0005, 40);
      addComponent(Basic.Sphere, 0.1, 50);
      break;
  }
}

/** Writes VALUES, with 0 at the optimum. Where every weight is 0, the components count equally. */
export function evaluateComposition(n: i32): void {
  components = 0;
  addComponents(n);
  for (let i: usize = 0; i < rows << 3; i += 8) {
    const weight = load<f64>(i, WEIGHTS);
    store<f64>(i, weight === 0 ? load<f64>(i, UNWEIGHTED) / <f64>components : load<f64>(i, WEIGHTED) / weight, VALUES);
  }
}
