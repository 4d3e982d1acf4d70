import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { deserialize, serialize } from "node:v8";

function fingerprint(paths: string[]): string {
  const hash = createHash("sha256");
  const add = (path: string): void => {
    if (statSync(path).isFile()) hash.update(`${path}\0`).update(readFileSync(path));
    else for (const name of readdirSync(path)) add(join(path, name));
  };
  for (const path of paths.filter(existsSync)) add(path);
  return hash.digest("hex");
}

/** What `make` gives, kept in `file` for as long as the files and folders in `inputs` stay the same. */
export async function cached<Value>(file: string, inputs: string[], make: () => Promise<Value>): Promise<Value> {
  const key = fingerprint(inputs);
  try {
    const kept = deserialize(readFileSync(file));
    if (kept.key === key) return kept.value;
  } catch {
    // A missing or damaged file is made again.
  }
  const value = await make();
  const draft = `${file}.${process.pid}`;
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(draft, serialize({ key, value }), { mode: 0o600 });
  renameSync(draft, file);
  return value;
}
