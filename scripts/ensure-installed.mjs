// Lets `npm start` and `npm test` be the first command on a fresh clone. Plain JavaScript, because the Node that
// runs TypeScript is itself one of the packages.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

function readJson(path) {
  return existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : undefined;
}

/** npm writes its own record last, so an install that was cut short has none. */
function isInstalled() {
  const installed = readJson("node_modules/.package-lock.json")?.packages ?? {};
  return Object.entries(readJson("package-lock.json").packages).every(
    ([path, { version, optional }]) => !path || optional || installed[path]?.version === version,
  );
}

if (!isInstalled()) {
  console.error("Installing dependencies with npm ci...");
  const flags = "--include=dev --prefer-offline --no-audit --no-fund --no-update-notifier --loglevel=error";
  // `npm install --global .` and `npm pack --dry-run` come here too, and would hand those flags down.
  const { status } = spawnSync(`npm ci --no-global --no-dry-run ${flags}`, { shell: true, stdio: ["ignore", 2, 2] });
  if (status !== 0) console.error("npm ci failed. The first run needs to reach an npm registry.");
  process.exitCode = status ?? 1;
}
