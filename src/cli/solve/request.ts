import { asTheServiceRefuses } from "../../library/solve.ts";
import { toProblem } from "../../model-files/to-problem.ts";
import type { RunRequest } from "../../run/index.ts";
import { decodeJson, parseRunRequest } from "../../schema/index.ts";
import { Failure } from "../failure.ts";
import { isModelFile, readModelFile } from "../model-file.ts";
import { readAs } from "../read-file.ts";
import { withTables } from "./data.ts";
import type { SolveFlags } from "./flags.ts";
import { note } from "./progress.ts";

export function checkedRequest(request: unknown): RunRequest {
  return asTheServiceRefuses(() => parseRunRequest(request));
}

async function requestOfModel(file: string): Promise<RunRequest> {
  const { problem, rowsOfTexts } = toProblem(await readModelFile(file));
  if (!rowsOfTexts)
    note("The model is large, so its continuous columns are called x and its integers n, each in the file's order.");
  return { problem };
}

export async function readRequest(file: string, flags: SolveFlags): Promise<RunRequest> {
  if ([file, ...(flags.data ?? [])].filter((name) => name === "-").length > 1) {
    throw new Failure("Only one file can come from standard input.");
  }
  const { algorithm, seed, maxEvaluations } = flags;
  const overrides = Object.entries({ algorithm, seed, maxEvaluations }).filter(([, value]) => value !== undefined);
  const body = isModelFile(file) ? await requestOfModel(file) : await readAs(file, decodeJson);
  const isObject = typeof body === "object" && body !== null && !Array.isArray(body);
  const request = checkedRequest(isObject ? { ...body, ...Object.fromEntries(overrides) } : body);
  if (request.problem.kind === "external") {
    throw new Failure("An external problem needs your function: use optimize(fn, bounds), or a client's minimize.");
  }
  if (!flags.data) return request;
  if (request.problem.kind !== "expression") throw new Failure('--data needs a problem of kind "expression".');
  return { ...request, problem: await withTables(request.problem, flags) };
}
