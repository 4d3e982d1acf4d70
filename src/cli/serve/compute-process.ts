import { setTimeout as sleep } from "node:timers/promises";
import { Failure } from "../failure.ts";
import { startWorkerd } from "./workerd.ts";

const RESTART_MS = 1000;

/**
 * Starts a workerd that computes slices for the main one, and gives its port. It holds nothing that matters, so it is
 * simply started again whenever it ends, and it ends with this process.
 */
export async function startComputeProcess(config: Buffer): Promise<number> {
  const startOn = (port: number) => startWorkerd(config, ["--socket-addr", `http=127.0.0.1:${port}`]);
  const first = startOn(0);
  const port = await first.portOf("http");
  if (port === null) throw new Failure("A compute process could not start. Try a smaller --workers.");
  void (async () => {
    for (let workerd = first; ; workerd = startOn(port)) {
      await workerd.ended.catch(() => null);
      await sleep(RESTART_MS);
      console.error("A compute process ended, and is being started again.");
    }
  })();
  return port;
}
