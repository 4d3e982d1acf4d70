// Runs every `sh` block of the README and the manual against the real server. A `json` block straight after one is
// part of its answer, with numbers rounded.
import { execFile } from "node:child_process";
import { existsSync, globSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { type Server, startServer } from "../support/server.ts";

const ROOT = join(import.meta.dirname, "../..");
const PAGES = globSync(["README.md", "docs/**/*.md"], { cwd: ROOT });
const EXAMPLE = /```sh\n([\s\S]*?)```(?:\n\n```json\n([\s\S]*?)```)?/g;
const read = (page) => readFileSync(join(ROOT, page), "utf8");

/** As GitHub makes them from the headings. */
function anchorsOf(page) {
  const headings = [...read(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) => heading.toLowerCase());
  return headings.map((heading) => heading.replace(/[^\w -]/g, "").replaceAll(" ", "-"));
}

function roughly(shown) {
  if (typeof shown === "number") return expect.closeTo(shown, shown ? 3 - Math.log10(Math.abs(shown)) : 6);
  if (shown === null || typeof shown !== "object") return shown;
  if (Array.isArray(shown)) return shown.map(roughly);
  return Object.fromEntries(Object.entries(shown).map(([key, value]) => [key, roughly(value)]));
}

let server: Server;
const folder = mkdtempSync(join(tmpdir(), "ipog-docs-"));
beforeAll(async () => {
  server = await startServer();
}, 120_000);
afterAll(async () => {
  await server?.stop();
  rmSync(folder, { recursive: true });
});

describe.each(PAGES)("%s", (page) => {
  for (const [index, [, script, shown]] of [...read(page).matchAll(EXAMPLE)].entries()) {
    it(`example ${index + 1} works`, async () => {
      const local = script.replaceAll("http://127.0.0.1:8787", server.url);
      const options = { cwd: folder, env: { ...process.env, no_proxy: "127.0.0.1" }, maxBuffer: 1 << 26 };
      const { stdout } = await promisify(execFile)("bash", ["-e", "-o", "pipefail", "-c", local], options);
      expect(stdout).not.toBe("");
      expect(stdout).not.toContain('"requestId"');
      if (shown) expect(JSON.parse(stdout)).toMatchObject(roughly(JSON.parse(shown)));
    });
  }

  it("links only to files and headings that exist", () => {
    const links = [...read(page).matchAll(/\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)/g)];
    const broken = links.filter(([, file, anchor]) => {
      const target = file ? join(dirname(page), file) : page;
      return !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor));
    });
    expect(broken.map(([link]) => link)).toEqual([]);
  });
});
