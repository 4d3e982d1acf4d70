import { globSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./user.ts";

/** The code blocks of the README and the manual in these languages, pointed at a test's own server. */
export function examplesIn(languages, url) {
  const block = new RegExp(`\`\`\`(?:${languages.join("|")})\\n([\\s\\S]*?)\`\`\``, "g");
  return globSync(["README.md", "docs/**/*.md"], { cwd: ROOT })
    .flatMap((page) => [...readFileSync(join(ROOT, page), "utf8").matchAll(block)])
    .map(([, code]) => code.replaceAll("http://127.0.0.1:8787", url));
}
