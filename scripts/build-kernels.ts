// Compiles each kernel/NAME/index.ts (AssemblyScript) to build/kernels/NAME.wasm, which source imports as `#kernel/NAME`.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { compileKernel } from "./compile-kernel.ts";
import { leb128 } from "./highs/binary.ts";

process.chdir(join(import.meta.dirname, ".."));
const OUTPUT = "build/kernels";
const SHARED_SOURCES = "kernel/shared";
/** Node's Buffer is much the faster, but a browser has none. */
const FROM_BASE64 = `(text) => globalThis.Buffer?.from(text, "base64") ?? Uint8Array.from(atob(text), (c) => c.charCodeAt(0))`;

function fingerprint(name: string): string {
  const hash = createHash("sha256").update(readFileSync(import.meta.filename));
  hash.update(readFileSync("scripts/compile-kernel.ts"));
  for (const folder of [`kernel/${name}`, SHARED_SOURCES].filter(existsSync)) {
    for (const entry of readdirSync(folder, { recursive: true, withFileTypes: true })) {
      if (entry.isFile()) hash.update(entry.name).update(readFileSync(join(entry.parentPath, entry.name)));
    }
  }
  return hash.digest("hex");
}

/** Each file of kernel/NAME/sections/ becomes a custom section, for `WebAssembly.Module.customSections` to read. */
function customSections(name: string): Buffer[] {
  const folder = `kernel/${name}/sections`;
  return (existsSync(folder) ? readdirSync(folder).sort() : []).flatMap((file) => {
    const title = Buffer.from([...leb128(Buffer.byteLength(file)), ...Buffer.from(file)]);
    const contents = readFileSync(join(folder, file));
    return [Buffer.from([0, ...leb128(title.length + contents.length)]), title, contents];
  });
}

async function compile(name: string): Promise<void> {
  const binary = Buffer.concat([await compileKernel(`kernel/${name}/index.ts`), ...customSections(name)]);
  writeFileSync(`${OUTPUT}/${name}.wasm`, binary);
  // Workers accept Wasm only as an imported module; elsewhere it is compiled from bytes.
  writeFileSync(`${OUTPUT}/${name}.workerd.js`, `export { default } from "./${name}.wasm";\n`);
  const bytes = `(${FROM_BASE64})("${binary.toString("base64")}")`;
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
