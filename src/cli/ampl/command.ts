// `ipog STUB -AMPL`: reads STUB.nl, and writes the answer to STUB.sol. It exits with 0 whenever it has written one.
import { writeFile } from "node:fs/promises";
import { IpogError } from "../../library/index.ts";
import type { FileModel } from "../../model-files/file-model.ts";
import { toProblem } from "../../model-files/to-problem.ts";
import { describeVerdict } from "../../report/wording.ts";
import { Failure, printable } from "../failure.ts";
import { readModelFile } from "../model-file.ts";
import { describeFaults } from "../solve/faults.ts";
import { checkedRequest } from "../solve/request.ts";
import { runRequest, STOPPED_TOO_SOON } from "../solve/run.ts";
import { rounded } from "../solve/summary.ts";
import { type AmplOptions, readOptions } from "./options.ts";
import { CODES, type Solution, valuesOf, writeSolution } from "./solution.ts";

function withoutValues(code: number, message: string): Solution {
  return { message: [message], code, duals: [], primals: [] };
}

async function solveModel(model: FileModel, { settings, ...options }: AmplOptions): Promise<Solution> {
  // The API refuses such bounds as a mistake, but a modelling tool expects a verdict.
  const empty = model.columns.find(({ lower, upper, integer }) => (integer ? Math.ceil(lower) : lower) > upper);
  if (empty) return withoutValues(CODES.infeasible, `Infeasible. No value lies within the bounds of ${empty.name}.`);
  const translated = toProblem(model);
  try {
    const result = await runRequest(checkedRequest({ ...settings, problem: translated.problem }), options);
    if (!result) return withoutValues(CODES.unsettled, STOPPED_TOO_SOON);
    const { headline, explanation } = describeVerdict(result, rounded);
    const value =
      result.best.feasible && result.verdict !== "unbounded" ? [`Objective ${rounded(result.best.value)}`] : [];
    return {
      ...valuesOf(model, translated, result),
      message: [`${headline}. ${explanation}`, ...value, ...result.warnings],
    };
  } catch (error) {
    if (!(error instanceof IpogError)) throw error;
    if (error.code === "no-finite-value") return withoutValues(CODES.failed, error.message);
    // Pyomo shows the output of a solver that exits with an error, but not the message of a failure in a .sol file.
    throw new Failure(describeFaults(error, { problem: translated.problem }));
  }
}

export async function amplCommand([file, ...words]: string[], version: string): Promise<void> {
  if (file === undefined) throw new Failure("Name the model: ipog STUB -AMPL reads STUB.nl.");
  const stub = file.replace(/\.nl$/i, "");
  const options = readOptions(process.env.ipog_options ?? "", words);
  const model = await readModelFile(stub === file ? `${stub}.nl` : file);
  const solution = await solveModel(model, options);
  solution.message[0] = `ipog ${version}: ${solution.message[0]}`;
  await writeFile(`${stub}.sol`, writeSolution(model, solution));
  console.log(printable(solution.message.join("\n")));
  process.exitCode = 0;
}
