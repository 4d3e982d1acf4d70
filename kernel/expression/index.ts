// The interpreter of compiled expressions. It owns no memory: the compiler lays out everything above `firstFree()`.
//
// A program is a list of sections, each a header and then instructions. In a scalar section an instruction sweeps
// the points of the batch. A loop section runs once for each point, and an instruction sweeps the turns of the loop.
import { execute } from "./interpreter";
import { INSTRUCTION_BYTES, word } from "./operands";

export { gaussNewton } from "./gauss-newton";
export { Op } from "./opcodes";
export { IN_POINT, REPEATED } from "./operands";
export { gradients } from "./tape";

export function firstFree(): usize {
  return __heap_base;
}

/** A header holds the loop's turns (0 for scalars), the size of its instructions, and a mask of the modes it runs in. */
export function run(start: usize, end: usize, points: usize, rowBytes: usize, mode: u32): void {
  for (let header = start; header < end; ) {
    const first = header + INSTRUCTION_BYTES;
    const last = first + word(header, 1);
    const turns = word(header, 0);
    if (word(header, 2) & mode) {
      if (turns === 0) execute(first, last, 8 * points, 0, 0);
      else
        for (let point: usize = 0; point < points; point++)
          execute(first, last, 8 * turns, point * rowBytes, 8 * point);
    }
    header = last;
  }
}

/** Runs one instruction, for folding constants. */
export function fold(instruction: usize, length: usize): void {
  execute(instruction, instruction + INSTRUCTION_BYTES, 8 * length, 0, 0);
}

/** One instruction and its four pairs of numbers: the result, then the operands. */
const SINGLE = memory.data(96, 16);

/** An elementwise operation on single numbers, with the very bits that a program gets. */
export function applyOnce(op: i32, a: f64, b: f64, c: f64): f64 {
  const numbers = SINGLE + 32;
  store<i32>(SINGLE, op);
  for (let k: usize = 0; k < 4; k++) store<u32>(SINGLE + 4 + 4 * k, u32(numbers + 16 * k));
  v128.store(numbers + 16, f64x2.splat(a));
  v128.store(numbers + 32, f64x2.splat(b));
  v128.store(numbers + 48, f64x2.splat(c));
  execute(SINGLE, SINGLE + INSTRUCTION_BYTES, 8, 0, 0);
  return load<f64>(numbers);
}
