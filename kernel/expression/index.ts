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
