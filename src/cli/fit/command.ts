import { writeFile } from "node:fs/promises";
import { IpogError, type OptimizationResult } from "../../library/index.ts";
import { InputError } from "../../model/input-error.ts";
import type { FitSpec, VariableSpec } from "../../model/spec.ts";
import { plotOf, withCurve, withoutCurve } from "../../report/fit/plot.ts";
import type { FitReport } from "../../report/fit/statistics.ts";
import { type Fault, faultsOf } from "../../schema/index.ts";
import { lineAt, readFitTable } from "../../tables/fit.ts";
import { describeTable, type Table } from "../../tables/index.ts";
import { Failure } from "../failure.ts";
import { nameOfFile, readAs } from "../read-file.ts";
import { solveAndPrint } from "../solve/command.ts";
import { describeFault } from "../solve/faults.ts";
import { note } from "../solve/progress.ts";
import { checkedRequest } from "../solve/request.ts";
import type { FitFlags } from "./flags.ts";
import { summarizeFit } from "./summary.ts";

/** The same table gives the same digits every time. */
const DEFAULT_SEED = 1;
/** The flag behind each field of the request, where it is not plain from the message. */
const FLAG_OF_FIELD = new Map([
  ["sigma", "--sigma"],
  ["absoluteSigma", "--absolute-sigma"],
  ["lossScale", "--loss-scale"],
  ["predict", "--predict"],
  ["constraints", "--constraint"],
  ["algorithm", "--algorithm"],
  ["maxEvaluations", "--max-evaluations"],
]);

function variablesOf({ bound = [], guess = [], fix = [] }: FitFlags): VariableSpec[] {
  const variables = new Map<string, VariableSpec>(bound.map(([name, range]) => [name, { name, ...range }]));
  for (const [name, initial] of guess) variables.set(name, { ...variables.get(name), name, initial });
  for (const [name, value] of fix) {
    if (variables.has(name)) throw new Failure(`${name} is fixed, so it takes no --bound or --guess.`);
    variables.set(name, { name, lower: value, upper: value });
  }
  return [...variables.values()];
}

function problemOf(model: string, flags: FitFlags): FitSpec {
  const { sigma, absoluteSigma, loss, lossScale, constraint: constraints } = flags;
  const predict = flags.predict && Object.fromEntries(flags.predict);
  return {
    kind: "fit",
    model,
    data: {},
    variables: variablesOf(flags),
    constraints,
    sigma,
    absoluteSigma,
    loss,
    lossScale,
    predict,
  };
}

/** The user wrote flags and a file, so a fault is placed by those and not by its pointer. */
function explain(fault: Fault, problem: FitSpec, file: string, table?: Table): string {
  const line = table && lineAt(table, fault.pointer);
  const [field] = fault.pointer.replace(/^(\/problem)?\//, "").split("/");
  const place = line === undefined ? FLAG_OF_FIELD.get(field) : `${nameOfFile(file)}: Line ${line}`;
  return describeFault(fault, { problem }, place ?? "");
}

export async function fitCommand(model: string, file: string, flags: FitFlags): Promise<void> {
  const { plot, algorithm, maxEvaluations, seed = DEFAULT_SEED } = flags;
  const problem = problemOf(model, flags);
  let table: Table | undefined;
  try {
    ({ data: problem.data, table } = await readAs(file, (bytes) => readFitTable(bytes, problem, flags)));
    note(`${nameOfFile(file)}: ${describeTable(table).join("\n  ")}`);
    const request = checkedRequest({ problem: plot ? withCurve(problem) : problem, algorithm, maxEvaluations, seed });
    const show = (result: OptimizationResult): string => {
      const fit = plot ? withoutCurve(problem, result.fit as FitReport) : (result.fit as FitReport);
      return flags.json ? JSON.stringify({ ...result, fit }) : summarizeFit(problem, result, fit);
    };
    const result = await solveAndPrint(request, flags, show);
    if (!plot || !result) return;
    // The drawing library loads only when it is needed.
    const { drawFit } = await import("./picture.ts");
    await writeFile(plot, drawFit(model, plotOf(problem, result.fit as FitReport), table.columns));
  } catch (error) {
    if (!(error instanceof InputError || error instanceof IpogError)) throw error;
    const faults = error instanceof InputError ? faultsOf(error) : error.errors;
    throw new Failure(faults.map((fault) => explain(fault, problem, file, table)).join("\nerror: ") || error.message);
  }
}
