import { existsSync, readFileSync } from "node:fs";
import { resolve } from "node:path";

const FLAGS = ["-O3", "--runtime", "stub", "--enable", "simd", "--noAssert", "--use", "abort="];

/** A decorator on a function is not TypeScript, so sources spell it as a comment that the linter can parse. */
function readSource(file: string, folder: string): string | null {
  const path = resolve(folder, file);
  return existsSync(path) ? readFileSync(path, "utf8").replaceAll("/* @inline */", "@inline") : null;
}

/** Compiles an AssemblyScript entry file, named from the working directory, to a Wasm binary. */
export async function compileKernel(entry: string): Promise<Buffer<ArrayBuffer>> {
  const { main } = await import("assemblyscript/asc");
  let binary = Buffer.alloc(0);
  const writeFile = (_name: string, contents: Uint8Array | string): void => {
    binary = Buffer.from(contents);
  };
  const { error, stderr } = await main([entry, "-o", "kernel.wasm", ...FLAGS], { readFile: readSource, writeFile });
  if (error) throw new Error(`${entry} does not compile:\n${stderr}`);
  return binary;
}
