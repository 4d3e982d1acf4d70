// A draft is what the form holds, as plain texts, so that a half-typed problem can be kept as it is.
import { readModelText } from "../../../model/fit/text.ts";
import { shapeOf } from "../../../model/shapes.ts";
import type { FitSpec, PerEntry, ProblemSpec, VariableSpec } from "../../../model/spec.ts";
import { plainName } from "../../../model/syntax/lexer.ts";
import type { RunRequest } from "../../../run/index.ts";

export type Kind = Exclude<ProblemSpec["kind"], "external">;

/** The choices in the Type column, and the fields that each stands for. */
export const VARIABLE_TYPES = {
  real: {},
  integer: { integer: true },
  binary: { binary: true },
  listed: {},
  log: { scale: "log" },
  "log integer": { integer: true, scale: "log" },
} as const satisfies Record<string, Partial<VariableSpec>>;
export type VariableType = keyof typeof VARIABLE_TYPES;

export type VariableTexts = Record<"name" | "lower" | "upper" | "initial" | "size" | "type" | "values", string>;

export interface Draft {
  kind: Kind;
  /** By the field's id. One that is missing is blank. */
  fields: Record<string, string>;
  variables: VariableTexts[];
  /** A fit's table, where it came from a file. */
  file?: { name: string; base64: string };
}

/** The text that reads back as this value. */
function writeValue(value: PerEntry | string = null): string {
  return value === null ? "" : JSON.stringify(value).replaceAll(",", ", ");
}

/** A matrix gets a line for each row. */
function writeData(entries: [name: string, value: PerEntry][]): string {
  const write = ([name, value]: [string, PerEntry]): string =>
    `${name} = ${writeValue(value).replaceAll("], [", `],\n${" ".repeat(name.length + 4)}[`)}`;
  return entries.map(write).join("\n");
}

function writeLines(texts: string[] = []): string {
  return texts.map((text) => text.replace(/[\r\n]+/g, " ")).join("\n");
}

function typeOf({ values, binary, integer, scale }: VariableSpec): VariableType {
  if (values) return "listed";
  if (binary) return "binary";
  if (scale === "log") return integer ? "log integer" : "log";
  return integer ? "integer" : "real";
}

export function writeVariable(variable: VariableSpec): VariableTexts {
  return {
    name: variable.name,
    lower: writeValue(variable.lower),
    upper: writeValue(variable.upper),
    initial: writeValue(variable.initial),
    size: shapeOf(variable).join("×"),
    type: typeOf(variable),
    values: variable.values?.join(", ") ?? "",
  };
}

/** The columns that the model reads row by row become the table. Constants and whole lists stay data. */
function writeFitData({ model, sigma = "", data }: FitSpec): Record<"table" | "data", string> {
  const entries = Object.entries(data).filter(([, value]) => !Array.isArray(value) || value.length > 0);
  if (entries.length === 0) return { table: "", data: "" };
  const uses = new Map(readModelText(model).names.map(({ text, use }) => [text, use])).set(plainName(sigma), "number");
  const columns = new Map<string, (number | null)[]>();
  for (const [name, value] of entries) {
    if (Array.isArray(value) && uses.get(plainName(name)) === "number") columns.set(name, value);
  }
  const lists = [...columns.values()];
  const rows = (lists[0] ?? []).map((_, row) => lists.map((list) => list[row] ?? "NA"));
  return {
    table: [[...columns.keys()], ...rows].map((cells) => cells.join(", ")).join("\n"),
    data: writeData(entries.filter(([name]) => !columns.has(name))),
  };
}

function writeProblem(problem: Exclude<ProblemSpec, { kind: "external" }>): Draft["fields"] {
  if (problem.kind === "cec2013") return { function: String(problem.function), dimension: String(problem.dimension) };
  const constraints = writeLines(problem.constraints);
  if (problem.kind === "expression") {
    const { expression, sense = "minimize", definitions, data = {} } = problem;
    return {
      expression,
      sense,
      constraints,
      definitions: writeLines(definitions),
      data: writeData(Object.entries(data)),
    };
  }
  return {
    ...writeFitData(problem),
    constraints,
    model: problem.model,
    sigma: problem.sigma ?? "",
    "absolute-sigma": problem.absoluteSigma ? "true" : "",
    loss: problem.loss === "squares" ? "" : (problem.loss ?? ""),
    "loss-scale": writeValue(problem.lossScale),
    predict: writeData(Object.entries(problem.predict ?? {})),
  };
}

/** The problem must not be external. */
export function draftOf({ problem, algorithm, maxEvaluations, stopWhenConverged, seed }: RunRequest): Draft {
  if (problem.kind === "external") throw new Error("The form cannot hold an external problem.");
  // A job writes its default budget down. Typed in, that budget would have to be spent.
  const budget = stopWhenConverged ? "" : String(maxEvaluations ?? "");
  return {
    kind: problem.kind,
    fields: { ...writeProblem(problem), algorithm: algorithm ?? "", budget, seed: String(seed ?? "") },
    variables: problem.kind === "cec2013" ? [] : (problem.variables ?? []).map(writeVariable),
  };
}

/** The fields that a request made elsewhere has, and the form has no place for. */
export function fieldsLeftOut(request: RunRequest): string[] {
  const given: Record<string, unknown> = { ...request.problem, ...request };
  const names = ["centered", "optimum", "target", "start", "options", "gapTolerance", "minima"];
  return names.filter((name) => (given[name] ?? false) !== false);
}
