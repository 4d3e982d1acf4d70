import type { OptimizationResult } from "../../library/index.ts";
import { solve } from "../../library/solve.ts";
import type { RunRequest } from "../../run/index.ts";
import { Failure } from "../failure.ts";
import { interruption } from "./interruption.ts";
import { clearProgress, drawProgress, showsProgress } from "./progress.ts";
import { solveRemotely } from "./remote.ts";

export const STOPPED_TOO_SOON = "Stopped before the first finite value.";

export interface RunOptions {
  /** The service to run on, in place of this process. */
  url?: string;
  /** The seconds after which the run is stopped as by Ctrl-C. */
  timeLimit?: number;
}

/** Gives the result, or null if the run was stopped before there was one. */
export async function runRequest(
  request: RunRequest,
  { url, timeLimit }: RunOptions,
): Promise<OptimizationResult | null> {
  const controls = { signal: interruption(timeLimit), onProgress: showsProgress ? drawProgress : undefined };
  try {
    return await (url === undefined ? solve(request, controls) : solveRemotely(url, request, controls));
  } catch (error) {
    if (!controls.signal.aborted || error instanceof Failure) throw error;
    return null;
  } finally {
    clearProgress();
  }
}
