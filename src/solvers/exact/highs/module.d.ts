/** Compiles HiGHS as scripts/build-highs.ts prepared it. Imported as `#highs`. */
export default function compile(): WebAssembly.Module;
