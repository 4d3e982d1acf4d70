// Has the service compile the problem as it is typed, and maps it if it has two variables.
import type { ProblemSpec } from "../../../model/spec.ts";
import { asCallError, call } from "../api.ts";
import { surveyLandscape } from "../charts/landscape.ts";
import { compareMap, showLandscape } from "../charts/map.ts";
import { compareProblem } from "../job/watch.ts";
import { focusKey } from "../key.ts";
import { problemKey } from "../problem-key.ts";
import { loadCatalog } from "./catalog.ts";
import { showAccount } from "./fit.ts";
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

/** Null if a field cannot be read; that field then has the focus. */
export async function readSoundRequest(): Promise<Awaited<ReturnType<typeof readRequest>> | null> {
  const { request, reading } = await readRequest();
  showAccount(reading.table);
  if (reading.faults.length === 0) return { request, reading };
  stopChecking();
  showFaults(reading, reading.faults, true);
  return null;
}

/** Nothing typed yet is no fault until it is run. */
function isUntyped(problem: ProblemSpec): boolean {
  if (problem.kind === "fit") return problem.model.trim() === "";
  return problem.kind === "expression" && problem.expression.trim() === "";
}

async function check(signal: AbortSignal): Promise<void> {
  const { request, reading } = await readRequest();
  if (signal.aborted) return;
  const { problem } = request;
  const key = problemKey(problem);
  const isMapped = compareMap(key);
  const isBlank = isUntyped(problem);
  compareProblem(key);
  showAccount(reading.table);
  if (reading.faults.length > 0 && !(isBlank && problem.kind === "fit"))
    return showFaults(reading, reading.faults, false);
  try {
    const benchmarks = await loadCatalog();
    signal.throwIfAborted();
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
