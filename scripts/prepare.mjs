// npm runs `prepare` for `npm pack` and for an install from git, which both need dist/, but also after installing a
// clone's own dependencies, which does not.
import { spawnSync } from "node:child_process";
import { realpathSync } from "node:fs";

const { npm_command: command, npm_config_local_prefix: project, npm_config_global: isGlobal } = process.env;
const inOwnClone = project !== undefined && realpathSync(project) === realpathSync(".");
const isSetUp = inOwnClone && isGlobal !== "true" && (command === "ci" || command === "install");

if (!isSetUp) {
  // Standard output is `npm pack`'s own.
  const options = { shell: true, stdio: ["ignore", 2, 2] };
  process.exitCode = spawnSync("node scripts/ensure-installed.mjs && npm run -s build:package", options).status ?? 1;
}
