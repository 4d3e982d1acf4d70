// A user's shell: an empty folder, the machine's own Node, and nothing of this project's environment.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { afterAll, expect } from "vitest";

export const ROOT = join(import.meta.dirname, "../..");

const SET_BY_NPM = /^(npm_(package|lifecycle|command|config_(local_prefix|loglevel|allow_scripts))|INIT_CWD|NODE$)/;
const ENV = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !SET_BY_NPM.test(name))),
  PATH: process.env.PATH.split(delimiter)
    .filter((folder) => !folder.includes("node_modules"))
    .join(delimiter),
};

export function emptyFolder() {
  const folder = mkdtempSync(join(tmpdir(), "ipog-user-"));
  const children = [];
  afterAll(() => {
    for (const child of children) child.kill("SIGKILL");
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  });

  function start(command, args, { env = {}, input = "", cwd = folder } = {}) {
    const child = spawn(command, args, { cwd, env: { ...ENV, ...env } });
    children.push(child);
    child.stdin.on("error", () => {});
    if (input !== null) child.stdin.end(input);
    const output = { stdout: "", stderr: "" };
    for (const name of Object.keys(output))
      child[name].setEncoding("utf8").on("data", (text) => (output[name] += text));
    const ended = once(child, "close").then(([status]) => ({ status, ...output }));
    async function printed(pattern) {
      await expect.poll(() => output.stdout + output.stderr, { timeout: 60_000 }).toMatch(pattern);
      return pattern.exec(output.stdout + output.stderr);
    }
    return { child, ended, printed };
  }

  async function succeed(command, args, options?) {
    const { status, stdout, stderr } = await start(command, args, options).ended;
    expect(status, stdout + stderr).toBe(0);
    return stdout;
  }

  return {
    folder,
    start,
    succeed,
    bin: join(folder, "node_modules/.bin/ipog"),
    write: (name, contents) => writeFileSync(join(folder, name), contents),
    /** Makes the folder a repository of the project's files as they stand, committed or not, and gives its URL. */
    async commitProject() {
      const author = ["-c", "user.name=test", "-c", "user.email=test@example.com", "-c", "commit.gpgsign=false"];
      const git = (...args) => succeed("git", [...author, `--work-tree=${ROOT}`, ...args]);
      await succeed("git", ["init", "--quiet"]);
      await git("add", "--all");
      await git("commit", "--quiet", "--no-verify", "--message", "Test");
      return `git+file://localhost${folder}`;
    },
    async install(source) {
      writeFileSync(join(folder, "package.json"), '{"type": "module"}');
      await succeed("npm", ["install", "--prefer-offline", "--no-audit", "--no-fund", source]);
    },
  };
}
