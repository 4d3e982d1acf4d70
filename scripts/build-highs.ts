// Turns the Wasm of the npm package `highs` into build/highs, which source imports as `#highs`. The package's own
// loader is asynchronous and reads the clock, so src/solvers/exact/highs hosts the module itself. For that, the
// imports and exports get back the names that the minifier took, and the code is made to count its work.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { leb128, type Reader, rewriteSections, SECTION, sized, vector } from "./highs/binary.ts";
import { meterCode } from "./highs/meter.ts";

process.chdir(join(import.meta.dirname, ".."));
const PACKAGE = "node_modules/highs";
const OUTPUT = "build/highs";
const INPUTS = [import.meta.filename, "scripts/highs/binary.ts", "scripts/highs/meter.ts", `${PACKAGE}/package.json`];

/** Each exports a function that gives the module, so that it is compiled only when a model needs it. */
function loaders(binary: Buffer): Record<string, string> {
  return {
    // Workers accept Wasm only as an imported module.
    workerd: `import module from "./highs.wasm";\nexport default () => module;\n`,
    node: `import { readFileSync } from "node:fs";
export default () => new WebAssembly.Module(readFileSync(new URL("./highs.wasm", import.meta.url)));\n`,
    bundled: `export default () => {
  const text = atob("${binary.toString("base64")}");
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new WebAssembly.Module(bytes);
};\n`,
  };
}

/** The package's loader says what each short name stands for. */
function fullNames(): { imports: Map<string, string>; exports: Map<string, string> } {
  const loader = readFileSync(`${PACKAGE}/build/highs.mjs`, "utf8");
  const imports = loader.match(/var wasmImports=\{(.*?)\}/)?.[1].matchAll(/(\w+):_*(\w+)/g) ?? [];
  const exports = loader.matchAll(/_*(\w+)(?:"\])?=wasmExports\["([\w$]+)"\]/g);
  const initialise = loader.match(/TTY\.init\(\);wasmExports\["(\w+)"\]/)?.[1] ?? "";
  return {
    imports: new Map([...imports].map(([, short, name]) => [short, name])),
    exports: new Map([...exports].map(([, name, short]) => [short, name])).set(initialise, "initialise"),
  };
}

function rewrite(original: Uint8Array): Buffer {
  const names = fullNames();
  const entries = (section: Reader, rename: () => Buffer[]): Buffer[] =>
    Array.from({ length: section.number() }, () =>
      Buffer.concat([...rename(), Buffer.from([section.byte(), ...leb128(section.number())])]),
    );
  const nameFrom = (section: Reader, known: Map<string, string>): Buffer => {
    const short = section.text();
    return sized(known.get(short) ?? short);
  };
  let fuel = 0;
  return rewriteSections(original, {
    [SECTION.imports]: (section) =>
      vector(entries(section, () => [nameFrom(section, new Map([["a", "host"]])), nameFrom(section, names.imports)])),
    [SECTION.globals]: (section) => {
      fuel = section.number();
      const mutableI64 = Buffer.from([0x7e, 1, 0x42, 0, 0x0b]);
      return Buffer.concat([Buffer.from(leb128(fuel + 1)), section.rest(), mutableI64]);
    },
    [SECTION.exports]: (section) => {
      const fuelExport = Buffer.concat([sized("fuel"), Buffer.from([3, ...leb128(fuel)])]);
      return vector([...entries(section, () => [nameFrom(section, names.exports)]), fuelExport]);
    },
    [SECTION.code]: (section) => meterCode(section, fuel),
  });
}

const stamp = `${OUTPUT}/stamp`;
const current = INPUTS.reduce((hash, path) => hash.update(readFileSync(path)), createHash("sha256")).digest("hex");
if (!existsSync(stamp) || readFileSync(stamp, "utf8") !== current) {
  mkdirSync(OUTPUT, { recursive: true });
  const binary = rewrite(readFileSync(`${PACKAGE}/build/highs.wasm`));
  writeFileSync(`${OUTPUT}/highs.wasm`, binary);
  for (const [name, code] of Object.entries(loaders(binary))) writeFileSync(`${OUTPUT}/${name}.js`, code);
  writeFileSync(stamp, current);
}
