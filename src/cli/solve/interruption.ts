import { constants } from "node:os";

/** npm and npx pass a terminal's Ctrl-C on, so one press can arrive twice. */
const ECHO_MS = 500;

/** The first Ctrl-C or SIGTERM aborts the signal and sets the shell's usual exit code. A second ends the process. */
export function interruption(): AbortSignal {
  const controller = new AbortController();
  let firstAt = Number.POSITIVE_INFINITY;
  for (const name of ["SIGINT", "SIGTERM"] as const) {
    process.on(name, () => {
      process.exitCode = 128 + constants.signals[name];
      if (Date.now() - firstAt > ECHO_MS) process.exit();
      firstAt = Date.now();
      controller.abort();
    });
  }
  return controller.signal;
}
