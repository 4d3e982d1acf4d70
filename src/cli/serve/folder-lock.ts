// Two servers on one folder would both run its jobs. The lock is a local socket, which no crash can leave held.
import { createHash } from "node:crypto";
import { once } from "node:events";
import { realpathSync, rmSync } from "node:fs";
import { connect, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Failure } from "../failure.ts";

/** Where a socket's name is no file, and so goes with its process. */
const NAMESPACES: Partial<Record<NodeJS.Platform, string>> = { linux: "\0", win32: "\\\\.\\pipe\\" };

/** Holds the folder until this process ends. */
export async function lockFolder(folder: string): Promise<void> {
  const name = `ipog-${createHash("sha256").update(realpathSync(folder)).digest("hex").slice(0, 24)}`;
  const namespace = NAMESPACES[process.platform];
  const address = namespace ? namespace + name : join(tmpdir(), name);
  const held = await once(connect(address).unref(), "connect").then(Boolean, () => false);
  if (held) throw new Failure(`Another server is using ${folder}. Stop it, or give this one its own --persist-to.`);
  if (!namespace) rmSync(address, { force: true });
  const lock = createServer((visitor) => visitor.destroy());
  await once(lock.listen(address).unref(), "listening");
}
