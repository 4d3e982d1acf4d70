// What the caller said of the latest trials, so that no call is spent on a point that has been tried.

/** The most numbers that are kept: 4,096 trials, or fewer where each has constraints. */
const CAPACITY = 8192;
const LEAST_TRIALS = 512;

/** A ring of trials. */
export interface Memory {
  keys: Float64Array;
  /** For each key, the value and then the measured constraints. */
  answers: Float64Array;
  recorded: number;
}

export function createMemory(): Memory {
  return { keys: new Float64Array(0), answers: new Float64Array(0), recorded: 0 };
}

const number = new Float64Array(1);
const words = new Uint32Array(number.buffer);

/** A hash of 52 bits, from two streams that multiply and shift. Points are too long to keep. */
export function keyOf(x: readonly number[]): number {
  let [a, b] = [1, 2];
  for (const value of x) {
    number[0] = value + 0;
    for (let k = 0; k < 2; k++) {
      a = Math.imul(a ^ words[k], 0x85ebca6b);
      b = Math.imul(b + words[k], 0xc2b2ae35);
      a ^= a >>> 15;
      b ^= b >>> 13;
    }
  }
  return (a >>> 0) * 0x100000 + (b >>> 12);
}

export function recall({ keys, answers, recorded }: Memory, key: number): Float64Array | null {
  const at = keys.indexOf(key);
  const width = answers.length / keys.length;
  return at >= 0 && at < recorded ? answers.subarray(at * width, (at + 1) * width) : null;
}

export function remember(memory: Memory, key: number, answer: readonly number[]): void {
  const capacity = Math.max(LEAST_TRIALS, Math.floor(CAPACITY / (1 + answer.length)));
  if (memory.recorded === memory.keys.length && memory.recorded < capacity) {
    const length = Math.min(capacity, 2 * memory.recorded + 1);
    memory.keys = lengthened(memory.keys, length);
    memory.answers = lengthened(memory.answers, length * answer.length);
  }
  const at = memory.recorded++ % memory.keys.length;
  memory.keys[at] = key;
  memory.answers.set(answer, at * answer.length);
}

function lengthened(array: Float64Array, length: number): Float64Array {
  const longer = new Float64Array(length);
  longer.set(array);
  return longer;
}
