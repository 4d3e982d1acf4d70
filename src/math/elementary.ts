// JavaScript leaves the last bits of Math.exp and its kin to the runtime, and they differ between V8 versions.
// These come from Wasm, whose arithmetic is fully specified, so a seed repeats on Node and workerd of any version.
import kernel from "#kernel/elementary";

type Unary = (x: number) => number;
type Binary = (a: number, b: number) => number;
type Rounding = `${"sum" | "product"}${"Down" | "Up" | "Error"}` | "quotientDown" | "quotientUp";
type Exports = Record<"exp" | "log" | "sin" | "cos" | "tan" | "below", Unary> & Record<"pow" | Rounding, Binary>;

const exported = new WebAssembly.Instance(kernel).exports as unknown as Exports;

export const { exp, log, sin, cos, tan, pow } = exported;

/**
 * Arithmetic rounded down or up, as kernel/elementary/rounding.ts describes. A call into Wasm passes its numbers
 * bare, where a JavaScript function that is not inlined would allocate each on the heap.
 */
export const { below, productDown, productError, productUp, quotientDown, quotientUp, sumDown, sumError, sumUp } =
  exported;
