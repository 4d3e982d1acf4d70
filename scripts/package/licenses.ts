import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

/** esbuild heads each module in a bundle with its path. */
const BUNDLED_MODULE = /^\/\/ (?:\S*\/)?node_modules\/((?:@[\w.-]+\/)?[\w.-]+)\//gm;

function notice(name: string): string {
  const folder = join("node_modules", name);
  const { version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice)/i.test(file));
  const texts = files.map((file) => readFileSync(join(folder, file), "utf8").trim());
  return [`${name} ${version} (${license})`, ...texts].join("\n\n");
}

/** Gathers the licences of the packages whose code is bundled in the folder. The pages carry their own. */
export function writeLicenses(folder: string): void {
  // HiGHS comes as Wasm, which names no source.
  const names = new Set(["highs"]);
  for (const file of readdirSync(folder, { recursive: true, encoding: "utf8" })) {
    if (!file.endsWith(".js")) continue;
    for (const [, name] of readFileSync(join(folder, file), "utf8").matchAll(BUNDLED_MODULE)) names.add(name);
  }
  const notices = [...names].sort().map(notice);
  writeFileSync(join(folder, "THIRD-PARTY-LICENSES.txt"), `${notices.join(`\n\n${"-".repeat(80)}\n\n`)}\n`);
}
