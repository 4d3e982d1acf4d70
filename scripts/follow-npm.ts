// npm passes a signal on to its script's shell. Linux's dash then dies without passing it further, and SIGKILL is
// passed on by nobody, so the server watches the chain of processes between itself and `npm start`.
import { readFileSync } from "node:fs";

const POLL_MS = 100;
/** npm start, its shell, npm run serve, its shell. */
const LONGEST_CHAIN = 4;

function readProc(pid: number, file: string): string {
  try {
    return readFileSync(`/proc/${pid}/${file}`, "utf8");
  } catch {
    return "";
  }
}

function parentOf(pid: number): number {
  return Number(/^PPid:\s*(\d+)/m.exec(readProc(pid, "status"))?.[1]);
}

/** Does nothing where there is no /proc, or no `npm start` above this process. */
export function exitWithNpm(): void {
  const chain = [process.pid];
  while (!/^npm (run\S* )?start\b/.test(readProc(chain[0], "cmdline"))) {
    if (chain.length > LONGEST_CHAIN) return;
    chain.unshift(parentOf(chain[0]));
  }
  setInterval(() => {
    if (chain.slice(1).some((pid, k) => parentOf(pid) !== chain[k])) process.exit(0);
  }, POLL_MS).unref();
}
