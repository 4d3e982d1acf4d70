// npm runs `prepare` for `npm pack` and for an install from git, which both need dist/, but also after installing a
// clone's own dependencies, which does not.
import { spawnSync } from "node:child_process";
import { realpathSync } from "node:fs";

const { npm_command: command, npm_config_local_prefix: project, npm_config_global: isGlobal } = process.env;
const inOwnClone = project !== undefined && realpathSync(project) === realpathSync(".");
const isSetUp = inOwnClone && isGlobal !== "true" && (command === "ci" || command === "install");

// With --global, npm's inner install of a git dependency links the global folder to a clone that it then deletes.
const isGlobalFromGit = isGlobal === "true" && process.env._PACOTE_NO_PREPARE_ !== undefined;

if (isGlobalFromGit) {
  console.error("npm cannot build a global package from git. Run `npm pack URL`, and install the file that it writes.");
  process.exitCode = 1;
} else if (!isSetUp) {
  // Standard output is `npm pack`'s own.
  const options = { shell: true, stdio: ["ignore", 2, 2] };
  process.exitCode = spawnSync("node scripts/ensure-installed.mjs && npm run -s build:package", options).status ?? 1;
}
