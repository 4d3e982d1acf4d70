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

/** The flags that replace the request's fields of the same name. */
const REQUEST_FLAGS = ["algorithm", "seed", "maxEvaluations", "gapTolerance", "target"] as const;
const OTHER_FILES = "A model file's name must end in .nl, .mps or .lp, and a table is for `ipog fit` or --data.";

function decodeRequest(bytes: Uint8Array): unknown {
  try {
    return decodeJson(bytes);
  } catch (error) {
    const isMeantAsJson = bytes.length === 0 || bytes.includes("{".charCodeAt(0));
    throw isMeantAsJson ? error : new Failure(`This is no request in JSON. ${OTHER_FILES}`);
  }
}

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
  const overrides = REQUEST_FLAGS.filter((name) => flags[name] !== undefined).map((name) => [name, flags[name]]);
  const body = isModelFile(file) ? await requestOfModel(file) : await readAs(file, decodeRequest);
  const isObject = typeof body === "object" && body !== null && !Array.isArray(body);
  const request = checkedRequest(isObject ? { ...body, ...Object.fromEntries(overrides) } : body);
  if (request.problem.kind === "external") {
    throw new Failure("An external problem needs your function: use optimize(fn, bounds), or a client's minimize.");
  }
  if (!flags.data) return request;
  if (request.problem.kind !== "expression") throw new Failure('--data needs a problem of kind "expression".');
  return { ...request, problem: await withTables(request.problem, flags) };
}
