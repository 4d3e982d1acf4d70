// Has the service compile the problem as it is typed, and maps it if it has two variables.
import { asCallError, call } from "../api.ts";
import { surveyLandscape } from "../charts/landscape.ts";
import { compareMap, showLandscape } from "../charts/map.ts";
import { focusKey } from "../key.ts";
import { loadCatalog } from "./catalog.ts";
import { clearFaults, showFaults } from "./marks.ts";
import type { Reading } from "./reading.ts";
import { readRequest } from "./request.ts";

let checking = new AbortController();

/** Shows why the service refused what was read. */
export function showRefusal(reading: Reading, error: unknown, focus: boolean): void {
  const { faults, message, status } = asCallError(error);
  showFaults(reading, faults.length > 0 ? faults : [{ pointer: "", detail: message }], focus);
  if (focus && status === 401) focusKey();
}

async function check(signal: AbortSignal): Promise<void> {
  const { request, reading } = readRequest();
  const { problem } = request;
  const isMapped = compareMap(problem);
  if (reading.faults.length > 0) return showFaults(reading, reading.faults, false);
  try {
    const benchmarks = await loadCatalog();
    signal.throwIfAborted();
    // Nothing typed yet is no fault until it is run.
    const isBlank = problem.kind === "expression" && problem.expression.trim() === "";
    if (!isBlank) await call("/v1/evaluate", { problem, points: [] }, signal);
    clearFaults();
    if (!isMapped) showLandscape(isBlank ? null : await surveyLandscape(problem, benchmarks, signal));
  } catch (error) {
    if (!signal.aborted) showRefusal(reading, error, false);
  }
}

export function stopChecking(): void {
  checking.abort();
}

/** Replaces any check that is waiting or under way. */
export function checkProblem(delayMs = 0): void {
  stopChecking();
  checking = new AbortController();
  const { signal } = checking;
  setTimeout(() => signal.aborted || check(signal), delayMs);
}
