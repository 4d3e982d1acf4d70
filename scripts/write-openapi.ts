// Writes openapi/openapi.json from the routes. With --check it fails instead if the file is stale.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { openApiDocument } from "../src/http/api.ts";

const FILE = join(import.meta.dirname, "../openapi/openapi.json");

const text = `${JSON.stringify(openApiDocument(), null, 2)}\n`;

if (!process.argv.includes("--check")) {
  mkdirSync(dirname(FILE), { recursive: true });
  writeFileSync(FILE, text);
} else if (!existsSync(FILE) || readFileSync(FILE, "utf8") !== text) {
  console.error("openapi/openapi.json is stale. Run `npm run openapi`.");
  process.exitCode = 1;
}
