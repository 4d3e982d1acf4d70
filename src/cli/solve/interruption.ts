import { constants } from "node:os";

/** npm and npx pass a terminal's Ctrl-C on, so one press can arrive twice. */
const ECHO_MS = 500;
/** About 25 days. A longer timer would fire at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/**
 * The first Ctrl-C or SIGTERM aborts the signal and sets the shell's usual exit code. A second ends the process.
 * The signal is also aborted after `seconds`, which is no failure.
 */
export function interruption(seconds = Number.POSITIVE_INFINITY): AbortSignal {
  const controller = new AbortController();
  const timeUp = (): void => {
    process.exitCode ??= 0;
    controller.abort();
  };
  if (1000 * seconds <= LONGEST_TIMER_MS) setTimeout(timeUp, 1000 * seconds).unref();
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
