// JavaScript leaves the last bits of Math.exp and its kin to the runtime, and they differ between V8 versions.
// These come from Wasm, whose arithmetic is fully specified, so a seed repeats on Node and workerd of any version.
import kernel from "#kernel/elementary";

type Unary = (x: number) => number;
interface Elementary {
  exp: Unary;
  log: Unary;
  sin: Unary;
  cos: Unary;
  tan: Unary;
  pow: (base: number, exponent: number) => number;
}

export const { exp, log, sin, cos, tan, pow } = new WebAssembly.Instance(kernel).exports as unknown as Elementary;
