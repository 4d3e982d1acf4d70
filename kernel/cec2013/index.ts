// The exports that src/evaluate/cec2013/kernel.ts calls.
import { Basic, evaluateBasic } from "./basics";
import { evaluateComposition } from "./compositions";
import { BLOCK_BYTES, describeBlock, dimension, MOST_ROWS, POINTS, rows, shiftOf, stride, VALUES } from "./layout";

export { prepare } from "./prepare";

export function allocate(bytes: usize): usize {
  return heap.alloc(bytes);
}

export function pointsAddress(): usize {
  return POINTS;
}

export function valuesAddress(): usize {
  return VALUES;
}

/** The most points that one call of `evaluate` takes. */
export function blockRows(coordinates: usize): i32 {
  describeBlock(0, coordinates, 0);
  return min(MOST_ROWS, BLOCK_BYTES / <i32>stride) & ~1;
}

function addFirstShift(): void {
  const origin = shiftOf(0);
  const bytes = dimension << 3;
  for (let point = POINTS; point < POINTS + rows * bytes; point += bytes) {
    for (let i: usize = 0; i < bytes; i += 8) store<f64>(point + i, load<f64>(point + i) + load<f64>(origin + i));
  }
}

/** Reads `count` points at `pointsAddress`, and writes Fn less its optimum at `valuesAddress`. */
export function evaluate(constants: usize, coordinates: usize, n: i32, isCentered: bool, count: usize): void {
  describeBlock(constants, coordinates, count);
  if (isCentered) addFirstShift();
  if (n <= Basic.SchafferF6) evaluateBasic(n, 0);
  else evaluateComposition(n);
}
