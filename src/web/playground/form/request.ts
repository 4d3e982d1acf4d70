// Between the form and a request.
import type { Cec2013Spec, ExpressionSpec, Sense } from "../../../model/spec.ts";
import type { RunRequest } from "../../../run/index.ts";
import { byId } from "../dom.ts";
import { choose } from "./catalog.ts";
import { clearFaults } from "./marks.ts";
import { type Field, linesOf, Reading, whole, writeValue } from "./reading.ts";
import { readVariables, writeVariables } from "./variables.ts";

const field = byId<Field>;
const select = byId<HTMLSelectElement>;

function readExpression(reading: Reading): ExpressionSpec {
  const constraints = linesOf(field("constraints")).map((line, i) => reading.text(`/problem/constraints/${i}`, line));
  return {
    kind: "expression",
    expression: reading.text("/problem/expression", whole(field("expression"))),
    variables: readVariables(reading),
    constraints: constraints.length > 0 ? constraints : undefined,
    data: reading.data("/problem/data", field("data")),
    sense: field("sense").value as Sense,
  };
}

function readBenchmark(): Cec2013Spec {
  return { kind: "cec2013", function: Number(field("function").value), dimension: Number(field("dimension").value) };
}

/** A text that is exactly an integer's stands for that integer. */
function parseSeed(text: string): number | string | undefined {
  return Number.isSafeInteger(Number(text)) && String(Number(text)) === text ? Number(text) : text || undefined;
}

/** The request is only sound if the reading has no faults. */
export function readRequest(): { request: RunRequest; reading: Reading } {
  const reading = new Reading();
  const request = {
    problem: byId("expression-fields").hidden ? readBenchmark() : readExpression(reading),
    algorithm: (field("algorithm").value || undefined) as RunRequest["algorithm"],
    maxEvaluations: reading.count("/maxEvaluations", field("budget")),
    seed: parseSeed(reading.text("/seed", whole(field("seed"))).trim()),
  };
  return { request, reading };
}

/** The fields that a request made elsewhere has, and the form has no place for. */
export function fieldsLeftOut(request: RunRequest): string[] {
  const given: Record<string, unknown> = { ...request.problem, ...request };
  return ["centered", "optimum", "target", "start", "options"].filter((name) => (given[name] ?? false) !== false);
}

export function writeRequest({ problem, algorithm, maxEvaluations, seed }: RunRequest): void {
  byId("expression-fields").hidden = problem.kind === "cec2013";
  byId("benchmark-fields").hidden = problem.kind !== "cec2013";
  if (problem.kind === "cec2013") {
    choose(select("function"), String(problem.function));
    choose(select("dimension"), String(problem.dimension));
  } else if (problem.kind === "expression") {
    const data = Object.entries(problem.data ?? {}).map(([name, value]) => `${name} = ${writeValue(value)}`);
    field("expression").value = problem.expression;
    field("sense").value = problem.sense ?? "minimize";
    field("constraints").value = problem.constraints?.map((text) => text.replace(/[\r\n]+/g, " ")).join("\n") ?? "";
    field("data").value = data.join("\n");
    writeVariables(problem.variables);
  }
  choose(select("algorithm"), algorithm ?? "");
  field("budget").value = String(maxEvaluations ?? "");
  field("seed").value = String(seed ?? "");
  clearFaults();
}
