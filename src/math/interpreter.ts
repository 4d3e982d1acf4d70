// The binding of kernel/expression. One Wasm instance serves every expression. A program is copied in when it is not
// the one that ran last, so the memory grows only to the largest program, and nothing has to be freed.
import module from "#kernel/expression";

interface Exports {
  memory: WebAssembly.Memory;
  firstFree(): number;
  run(start: number, end: number, points: number, rowBytes: number, mode: number): void;
  fold(instruction: number, length: number): void;
  applyOnce(opcode: number, a: number, b: number, c: number): number;
  gradients(tape: number, count: number, into: number): void;
  gaussNewton(tape: number, plan: number, scale: number, into: number): void;
}

const exported = new WebAssembly.Instance(module).exports;
const kernel = exported as unknown as Exports;
const { memory, firstFree, fold: foldInstruction } = kernel;
const globalOf = (name: string): number => (exported[name] as WebAssembly.Global).value as number;

export const { applyOnce, gaussNewton, gradients, run } = kernel;
export const REPEATED = globalOf("REPEATED");
export const IN_POINT = globalOf("IN_POINT");
const OPCODES: ReadonlyMap<string, number> = new Map(
  Object.keys(exported)
    .filter((name) => name.startsWith("Op."))
    .map((name) => [name.slice(3), globalOf(name)]),
);

export function opcodeOf(op: string): number {
  const opcode = OPCODES.get(op);
  if (opcode === undefined) throw new Error(`The kernel has no instruction "${op}".`);
  return opcode;
}

/** The most turns of a loop that one instruction sweeps: few enough for a loop's vectors to stay in the cache. */
export const MAX_SWEEP = 512;

const PAGE_BYTES = 65536;
const FOLD_INSTRUCTION = (firstFree() + 63) & ~63;
const FOLD_VECTORS = FOLD_INSTRUCTION + 64;
const VECTOR_BYTES = 8 * MAX_SWEEP;
export const PROGRAM_START = FOLD_VECTORS + 4 * VECTOR_BYTES;

/** Views of the kernel's memory, replaced whenever it grows. */
export const heap = { numbers: new Float64Array(0), words: new Int32Array(0) };

export function reserve(bytes: number): void {
  if (bytes <= heap.numbers.byteLength) return;
  memory.grow(Math.max(0, Math.ceil((bytes - memory.buffer.byteLength) / PAGE_BYTES)));
  heap.numbers = new Float64Array(memory.buffer);
  heap.words = new Int32Array(memory.buffer);
}

reserve(PROGRAM_START);

/** Copies numbers to or from the kernel. A short loop is faster than `set`, and much faster than making a view. */
export function copy(source: Float64Array, from: number, target: Float64Array, to: number, count: number): void {
  if (count >= 16 && count === source.length) target.set(source, to);
  else if (count > 48) target.set(source.subarray(from, from + count), to);
  else for (let k = 0; k < count; k++) target[to + k] = source[from + k];
}

/** A number, or one number for each turn of a loop. */
export type Constant = number | Float64Array;

/** Runs one instruction on constants, and returns the place of its results in `heap.numbers`. */
function runOnce(opcode: number, args: readonly Constant[], length: number): number {
  const { numbers, words } = heap;
  const instruction = FOLD_INSTRUCTION / 4;
  words[instruction] = opcode;
  words[instruction + 1] = FOLD_VECTORS;
  for (let k = 0; k < args.length; k++) {
    const arg = args[k];
    const address = FOLD_VECTORS + (k + 1) * VECTOR_BYTES;
    words[instruction + 2 + k] = typeof arg === "number" ? address | REPEATED : address;
    if (typeof arg === "number") numbers[address / 8] = numbers[address / 8 + 1] = arg;
    else numbers.set(arg, address / 8);
  }
  foldInstruction(FOLD_INSTRUCTION, length);
  return FOLD_VECTORS / 8;
}

/** Applies an elementwise instruction to constants, so that they get the very bits that variables would. */
export function fold(op: string, args: readonly Constant[]): Constant {
  const length = args.find((arg) => typeof arg !== "number")?.length;
  const result = runOnce(opcodeOf(op), args, length ?? 1);
  return length === undefined ? heap.numbers[result] : heap.numbers.slice(result, result + length);
}

/** Likewise for an instruction that makes one number of many, such as `sum`. */
export function foldReduction(op: string, numbers: Float64Array): number {
  const result = runOnce(opcodeOf(op), [numbers], numbers.length);
  return heap.numbers[result];
}
