import { execFile } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { extname, join } from "node:path";
import { promisify } from "node:util";
import type { V4ModuleDefinition } from "miniflare";

const MODULE_TYPES: Record<string, V4ModuleDefinition["type"]> = {
  ".js": "ESModule",
  ".wasm": "CompiledWasm",
  ".bin": "Data",
};

/** The modules that `wrangler deploy` would upload, the entry first. */
export async function bundleWorker(root: string): Promise<V4ModuleDefinition[]> {
  const folder = mkdtempSync(join(tmpdir(), "ipog-bundle-"));
  try {
    const wrangler = join(root, "node_modules/wrangler/wrangler-dist/cli.js");
    await promisify(execFile)(process.execPath, [wrangler, "deploy", "--dry-run", "--outdir", folder], { cwd: root });
    const imported = readdirSync(folder).filter((name) => !/^(worker\.js|README\.md)/.test(name));
    return ["worker.js", ...imported].map((name) => ({
      type: MODULE_TYPES[extname(name)] ?? "Text",
      path: join(root, name),
      contents: readFileSync(join(folder, name)),
    }));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
