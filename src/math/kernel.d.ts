/** A kernel compiled by scripts/build-kernels.ts, imported as `#kernel/NAME`. */
declare const kernel: WebAssembly.Module;
export default kernel;
