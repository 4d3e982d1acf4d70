// Builds dist/: the command, the library, the client, their types, and the Worker that `ipog serve` runs.
import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { bundleWorker } from "./bundle-worker.ts";
import { writeLicenses } from "./package/licenses.ts";
import { writeTypes } from "./package/types.ts";

process.chdir(join(import.meta.dirname, ".."));
const LIBRARIES = { index: "src/library/index.ts", client: "sdk/typescript/index.ts" };

rmSync("dist", { recursive: true, force: true });
const [worker] = await Promise.all([
  bundleWorker(),
  writeTypes(Object.values(LIBRARIES), "dist/types"),
  build({
    entryPoints: { ...LIBRARIES, cli: "src/cli/main.ts" },
    outdir: "dist",
    chunkNames: "chunks/[name]-[hash]",
    bundle: true,
    // Commander is CommonJS, whose `require` of Node modules an ES bundle cannot keep. HiGHS has a loader for each platform.
    external: ["commander", "#highs"],
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node20",
    logLevel: "warning",
  }),
]);
cpSync(worker, "dist/worker", { recursive: true });
// The bundles find `#highs` through the nearest package.json.
cpSync("build/highs", "dist/highs", { recursive: true });
const { types, ...loaders } = JSON.parse(readFileSync("package.json", "utf8")).imports["#highs"];
const manifest = JSON.stringify({ type: "module", imports: { "#highs": loaders } });
writeFileSync("dist/package.json", manifest.replaceAll("./build/", "./"));
writeLicenses("dist");
