// Compiles each kernel/NAME/index.ts (AssemblyScript) to build/kernels/NAME.wasm, which source imports as `#kernel/NAME`.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";

process.chdir(join(import.meta.dirname, ".."));
const OUTPUT = "build/kernels";
const SHARED_SOURCES = "kernel/shared";
const FLAGS = ["-O3", "--runtime", "stub", "--enable", "simd", "--noAssert", "--use", "abort="];

function fingerprint(name: string): string {
  const hash = createHash("sha256").update(readFileSync(import.meta.filename));
  for (const folder of [`kernel/${name}`, SHARED_SOURCES].filter(existsSync)) {
    for (const entry of readdirSync(folder, { recursive: true, withFileTypes: true })) {
      if (entry.isFile()) hash.update(entry.name).update(readFileSync(join(entry.parentPath, entry.name)));
    }
  }
  return hash.digest("hex");
}

/** A decorator on a function is not TypeScript, so sources spell it as a comment that the linter can parse. */
function readSource(file: string, folder: string): string | null {
  const path = resolve(folder, file);
  return existsSync(path) ? readFileSync(path, "utf8").replaceAll("/* @inline */", "@inline") : null;
}

async function compile(name: string): Promise<void> {
  const { main } = await import("assemblyscript/asc");
  const binary = `${OUTPUT}/${name}.wasm`;
  const { error, stderr } = await main([`kernel/${name}/index.ts`, "-o", binary, ...FLAGS], { readFile: readSource });
  if (error) throw new Error(`kernel/${name} does not compile:\n${stderr}`);
  // Workers accept Wasm only as an imported module; elsewhere it is compiled from bytes.
  writeFileSync(`${OUTPUT}/${name}.workerd.js`, `export { default } from "./${name}.wasm";\n`);
  const bytes = `Buffer.from("${readFileSync(binary).toString("base64")}", "base64")`;
  writeFileSync(`${OUTPUT}/${name}.node.js`, `export default new WebAssembly.Module(${bytes});\n`);
}

mkdirSync(OUTPUT, { recursive: true });
for (const name of readdirSync("kernel").filter((folder) => existsSync(`kernel/${folder}/index.ts`))) {
  const stamp = `${OUTPUT}/${name}.stamp`;
  const current = fingerprint(name);
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === current) continue;
  await compile(name);
  writeFileSync(stamp, current);
}
