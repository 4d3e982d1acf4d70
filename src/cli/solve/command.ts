import { IpogError, type OptimizationResult } from "../../library/index.ts";
import type { RunRequest } from "../../run/index.ts";
import { Failure, printable } from "../failure.ts";
import { summarizeFit } from "../fit/summary.ts";
import { describeFaults } from "./faults.ts";
import type { RunFlags, SolveFlags } from "./flags.ts";
import { note } from "./progress.ts";
import { readRequest } from "./request.ts";
import { runRequest, STOPPED_TOO_SOON } from "./run.ts";
import { summarize } from "./summary.ts";

/** Gives the result, or null if it was stopped before there was one. */
export async function solveAndPrint(
  request: RunRequest,
  { url, timeLimit, json }: RunFlags,
  show: (result: OptimizationResult) => string,
): Promise<OptimizationResult | null> {
  const result = await runRequest(request, { url, timeLimit });
  if (!result) {
    note(STOPPED_TOO_SOON);
    process.exitCode ||= 1;
    return null;
  }
  console.log(json ? show(result) : printable(show(result)));
  // Someone else paused or cancelled the job, or it failed.
  if (result.stopReason === null) process.exitCode ??= 1;
  return result;
}

export async function solveCommand(file: string, flags: SolveFlags): Promise<void> {
  let request: RunRequest | undefined;
  try {
    request = await readRequest(file, flags);
    const { problem } = request;
    const summaryOf = (result: OptimizationResult): string =>
      problem.kind === "fit" && result.fit ? summarizeFit(problem, result, result.fit) : summarize(result);
    await solveAndPrint(request, flags, flags.json ? JSON.stringify : summaryOf);
  } catch (error) {
    throw error instanceof IpogError ? new Failure(describeFaults(error, request)) : error;
  }
}
