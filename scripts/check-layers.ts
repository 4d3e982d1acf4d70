// Holds two rules of docs/architecture.md: imports point down the layers, and the engine's arithmetic is portable.
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";

const SOURCE = join(import.meta.dirname, "../src");
/** Lowest first. Anything else under src/ is an entry point, above them all. */
const LAYERS = ["math", "model", "evaluate", "solvers", "run", "tables", "model-files", "schema", "jobs", "http"];
const HIGHEST_ENGINE_LAYER = LAYERS.indexOf("run");
const IMPORT = /(?:from|import)\s*\(?"([^"]+)"/g;
const PLATFORM_MODULE = /^(node:|cloudflare:|hono|@hono|zod)/;
const UNREPEATABLE = /Math\.(a?(sin|cos|tan)h?|atan2|exp|expm1|log\w*|pow|cbrt|hypot|random)\b|\s\*\*\s|Date\.now/;

function layerOf(path: string): number {
  const [folder] = relative(SOURCE, path).split(sep);
  // A run gives its report, and a report reads its run's ledger.
  const index = LAYERS.indexOf(folder === "report" ? "run" : folder);
  return index < 0 ? LAYERS.length : index;
}

function* faultsIn(path: string): Generator<string> {
  const code = readFileSync(path, "utf8").replace(/\/\*[\s\S]*?\*\/|^\s*\/\/.*$/gm, "");
  const layer = layerOf(path);
  const inEngine = layer <= HIGHEST_ENGINE_LAYER;
  for (const [, target] of code.matchAll(IMPORT)) {
    if (target.startsWith(".") && layerOf(join(dirname(path), target)) > layer) yield `imports upwards: ${target}`;
    if (inEngine && PLATFORM_MODULE.test(target)) yield `the engine imports a platform module: ${target}`;
  }
  const unrepeatable = inEngine && code.replace(/"(?:[^"\\\n]|\\.)*"/g, "").match(UNREPEATABLE);
  if (unrepeatable) yield `${unrepeatable[0].trim()} differs between runs or runtimes; use src/math`;
}

for (const file of readdirSync(SOURCE, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".ts"))) {
  for (const fault of faultsIn(join(SOURCE, file))) {
    console.error(`src/${file}: ${fault}`);
    process.exitCode = 1;
  }
}
