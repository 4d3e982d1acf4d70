import { execFile } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { promisify } from "node:util";

const RELATIVE_IMPORT = /(["'])(\.[^"']*)\.ts\1/g;

/** Writes the declarations that the entry files lead to, and none of the engine's. */
export async function writeTypes(entries: string[], output: string): Promise<void> {
  const draft = mkdtempSync(join(tmpdir(), "ipog-types-"));
  try {
    const tsc = ["node_modules/typescript/bin/tsc", "-p", "tsconfig.package.json", "--outDir", draft];
    await promisify(execFile)(process.execPath, tsc);
    const reached = new Set(entries.map((entry) => join(entry.replace(/\.ts$/, ""))));
    for (const module of reached) {
      const text = readFileSync(join(draft, `${module}.d.ts`), "utf8");
      for (const [, , target] of text.matchAll(RELATIVE_IMPORT)) reached.add(join(dirname(module), target));
      mkdirSync(dirname(join(output, module)), { recursive: true });
      writeFileSync(join(output, `${module}.d.ts`), text.replace(RELATIVE_IMPORT, '"$2.js"'));
    }
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
}
