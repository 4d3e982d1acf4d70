import { readFile } from "node:fs/promises";
import { buffer } from "node:stream/consumers";
import { IpogError } from "../../../sdk/typescript/error.ts";
import type { ExpressionSpec } from "../../model/spec.ts";
import type { RunRequest } from "../../run/index.ts";
import { decodeJson, JsonError, parseRunRequest, ValidationError } from "../../schema/index.ts";
import { Failure } from "../failure.ts";
import { readColumns } from "../table/columns.ts";
import { listsUsedBy } from "../table/names.ts";
import type { SolveFlags } from "./flags.ts";
import { note } from "./progress.ts";

const CAUSES: Record<string, string> = {
  ENOENT: "There is no such file.",
  EISDIR: "This is a folder.",
  EACCES: "You may not read this file.",
};

/** Any fault in the file is reported under its name. */
async function readAs<Value>(file: string, decode: (bytes: Uint8Array) => Value): Promise<Value> {
  try {
    return decode(await (file === "-" ? buffer(process.stdin) : readFile(file)));
  } catch (error) {
    const { code = "", message } = error as NodeJS.ErrnoException;
    const cause = error instanceof Failure || error instanceof JsonError ? message : CAUSES[code];
    throw cause ? new Failure(`${file === "-" ? "standard input" : file}: ${cause}`) : error;
  }
}

function checked(request: unknown): RunRequest {
  try {
    return parseRunRequest(request);
  } catch (error) {
    if (!(error instanceof ValidationError)) throw error;
    throw new IpogError({ code: error.code, detail: error.message, errors: error.errors });
  }
}

/** Only the columns that the texts use are read, so the others may hold anything. */
async function withTables(problem: ExpressionSpec, { data: files = [], decimal }: SolveFlags): Promise<ExpressionSpec> {
  const names = listsUsedBy(problem);
  if (names.length === 0) throw new Failure("The problem uses no column. Refer to one by its heading, as in y[i].");
  const supplied = new Map<string, number[]>();
  const headings: string[] = [];
  for (const file of files) {
    const table = await readAs(file, (bytes) => readColumns(bytes, names, decimal));
    headings.push(...table.headings);
    for (const { name, heading, values } of table.columns) {
      if (supplied.has(name)) throw new Failure(`${file}: An earlier table has a column for "${name}" too.`);
      supplied.set(name, values);
      if (heading !== name) note(`note: "${name}" is the column ${JSON.stringify(heading)}.`);
    }
  }
  const data = { ...problem.data, ...Object.fromEntries(supplied) };
  const missing = names.find((name) => !Object.hasOwn(data, name));
  if (missing) throw new Failure(`No column is headed "${missing}". The headings are: ${headings.join(", ")}.`);
  return { ...problem, data };
}

export async function readRequest(file: string, flags: SolveFlags): Promise<RunRequest> {
  if ([file, ...(flags.data ?? [])].filter((name) => name === "-").length > 1) {
    throw new Failure("Only one file can come from standard input.");
  }
  const { algorithm, seed, maxEvaluations } = flags;
  const overrides = Object.entries({ algorithm, seed, maxEvaluations }).filter(([, value]) => value !== undefined);
  const body = await readAs(file, decodeJson);
  const isObject = typeof body === "object" && body !== null && !Array.isArray(body);
  const request = checked(isObject ? { ...body, ...Object.fromEntries(overrides) } : body);
  if (request.problem.kind === "external") {
    throw new Failure("An external problem needs your function: use optimize(fn, bounds), or a client's minimize.");
  }
  if (!flags.data) return request;
  if (request.problem.kind !== "expression") throw new Failure('--data needs a problem of kind "expression".');
  return { ...request, problem: await withTables(request.problem, flags) };
}
