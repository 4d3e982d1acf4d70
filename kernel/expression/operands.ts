// An instruction is five words: the opcode, a destination and three operands.
// An operand is an address with flags in its low bits.
export const INSTRUCTION_BYTES: usize = 20;
/** One number held in both lanes, which every turn of a sweep reads again. */
export const REPEATED: u32 = 1;
/** An address in the first point of the batch, to be moved to the point in hand. */
export const IN_POINT: u32 = 2;

/* @inline */ export function word(instruction: usize, index: usize): usize {
  return load<u32>(instruction + 4 * index);
}

/* @inline */ export function addressOf(operand: usize, row: usize): usize {
  return (operand & ~7) + select<usize>(row, 0, operand & IN_POINT);
}

/* @inline */ export function strideOf(operand: usize): usize {
  return (~operand & REPEATED) << 4;
}

/** A product for the chain rule, in which zero times anything is zero. */
/* @inline */ export function chain(a: v128, b: v128): v128 {
  const zero = f64x2.splat(0);
  return v128.and(f64x2.mul(a, b), v128.and(f64x2.ne(a, zero), f64x2.ne(b, zero)));
}

/* @inline */ export function addTo(address: usize, value: f64): void {
  store<f64>(address, load<f64>(address) + value);
}
