// A Worker cannot see its disk, and workerd reports a full one and a damaged file alike, as an internal error. This
// service on loopback tells the two apart for it; src/jobs/disk.ts is the caller.
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import type { StateFolder } from "./state-folder.ts";

const WATCH_MS = 5000;

function answer(folder: StateFolder, call: string): string {
  if (call === "GET /trouble") return folder.trouble();
  if (call === "POST /reserve") return String(folder.drawOnReserve());
  const [, id] = /^DELETE \/objects\/([0-9a-f]{64})$/.exec(call) ?? [];
  if (id) folder.removeTask(id);
  return "";
}

/** Keeps the reserve filled, and tells the operator when trouble begins or ends. */
function watch(folder: StateFolder): void {
  let known = "";
  const look = (): void => {
    const trouble = folder.trouble();
    if (trouble !== known) console.error(`${folder.path}: ${trouble || "The state folder can be written again."}`);
    if (!trouble) folder.refillReserve();
    known = trouble;
  };
  look();
  setInterval(look, WATCH_MS);
}

/** Gives its port. */
export async function startDiskService(folder: StateFolder, secret: string): Promise<number> {
  watch(folder);
  // An idle connection stays open, because closing one could cross with a call.
  const server = createServer({ keepAliveTimeout: 0 }, ({ method, url, headers }, response) => {
    try {
      if (headers["x-secret"] === secret) response.end(answer(folder, `${method} ${url}`));
      else response.writeHead(403).end();
    } catch (error) {
      response.writeHead(500).end((error as NodeJS.ErrnoException).code);
    }
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return (server.address() as AddressInfo).port;
}
