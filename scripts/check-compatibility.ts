// Fails if the OpenAPI document, the packages or the command lose or narrow anything that a release offered.
// With --pin it records what a release offers instead. Run that once for each release, and never change the file.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { Command } from "commander";
import { readSurface, surfaceFaults } from "./compatibility/surface.ts";

const ROOT = join(import.meta.dirname, "..");
const RELEASES = join(ROOT, "test/compatibility/fixtures");

const { pin } = new Command("node scripts/check-compatibility.ts")
  .option("--pin <checkout>", "record the release in this folder")
  .parse()
  .opts<{ pin?: string }>();

if (pin) {
  const { version } = JSON.parse(readFileSync(join(pin, "package.json"), "utf8"));
  writeFileSync(join(RELEASES, `${version}.json`), `${JSON.stringify(readSurface(resolve(pin)))}\n`, { flag: "wx" });
} else {
  const surface = readSurface(ROOT);
  for (const file of readdirSync(RELEASES)) {
    const faults = surfaceFaults(JSON.parse(readFileSync(join(RELEASES, file), "utf8")), surface);
    if (faults.length === 0) continue;
    console.error(`This would break programs for release ${basename(file, ".json")}:\n  ${faults.join("\n  ")}`);
    process.exitCode = 1;
  }
}
