// One instance of kernel/cec2013 serves every evaluator. It keeps nothing between calls but each dimension's
// constants, which are loaded on first use, so its memory stays under 3 MB however many evaluators there are.
import compiled from "#kernel/cec2013";

interface Exports {
  readonly memory: WebAssembly.Memory;
  allocate(bytes: number): number;
  prepare(dimension: number, shifts: number, matrices: number): number;
  blockRows(dimension: number): number;
  pointsAddress(): number;
  valuesAddress(): number;
  evaluate(constants: number, dimension: number, n: number, isCentered: number, count: number): void;
}

const BYTES = Float64Array.BYTES_PER_ELEMENT;
/** Room for the shifts and the largest dimension's matrices. */
const STAGING_LENGTH = 500 + 5 * 100 * 100;

const kernel = new WebAssembly.Instance(compiled).exports as unknown as Exports;
const staging = kernel.allocate(STAGING_LENGTH * BYTES) / BYTES;
const pointsAt = kernel.pointsAddress() / BYTES;
const valuesAt = kernel.valuesAddress() / BYTES;
const constantsByDimension = new Map<number, number>();
let heap = new Float64Array(kernel.memory.buffer);

function section(name: string): Float64Array {
  return new Float64Array(WebAssembly.Module.customSections(compiled, `${name}.f64`)[0]);
}

function loadConstants(dimension: number): number {
  const shifts = section("shifts");
  heap.set(shifts, staging);
  heap.set(section(`matrices-${dimension}`), staging + shifts.length);
  const address = kernel.prepare(dimension, staging * BYTES, (staging + shifts.length) * BYTES);
  // Growing the memory detaches its views.
  heap = new Float64Array(kernel.memory.buffer);
  constantsByDimension.set(dimension, address);
  return address;
}

export type BatchFunction = (points: Float64Array, count: number, values: Float64Array) => void;

export function bindFunction(n: number, dimension: number, isCentered: boolean, optimum: number): BatchFunction {
  const constants = constantsByDimension.get(dimension) ?? loadConstants(dimension);
  const blockRows = kernel.blockRows(dimension);
  const { evaluate } = kernel;
  // Making a view costs more than a cheap point does, and a solver passes the same array again and again.
  let viewed: Float64Array | null = null;
  let head: Float64Array = new Float64Array(0);
  return (points, count, values) => {
    for (let first = 0; first < count; first += blockRows) {
      const rows = Math.min(blockRows, count - first);
      if (first === 0 && (points !== viewed || head.length !== rows * dimension)) {
        viewed = points;
        head = points.subarray(0, rows * dimension);
      }
      heap.set(first === 0 ? head : points.subarray(first * dimension, (first + rows) * dimension), pointsAt);
      evaluate(constants, dimension, n, isCentered ? 1 : 0, rows);
      for (let row = 0; row < rows; row++) values[first + row] = heap[valuesAt + row] + optimum;
    }
  };
}
