// From the form to a request.
import type { ProblemSpec, Sense } from "../../../model/spec.ts";
import type { RunRequest } from "../../../run/index.ts";
import { byId } from "../dom.ts";
import { shownKind } from "./fields.ts";
import { readFit } from "./fit.ts";
import { type Field, Reading, whole } from "./reading.ts";
import { readVariables } from "./variables.ts";

const field = byId<Field>;

async function readProblem(reading: Reading): Promise<ProblemSpec> {
  const kind = shownKind();
  if (kind === "cec2013") {
    return { kind, function: Number(field("function").value), dimension: Number(field("dimension").value) };
  }
  const common = {
    variables: readVariables(reading),
    constraints: reading.lines("/problem/constraints", field("constraints")),
    data: reading.data("/problem/data", field("data")),
  };
  if (kind === "fit") return readFit(reading, common);
  return {
    kind,
    expression: reading.text("/problem/expression", whole(field("expression"))),
    ...common,
    definitions: reading.lines("/problem/definitions", field("definitions")),
    sense: field("sense").value as Sense,
  };
}

/** A text that is exactly an integer's stands for that integer. */
function parseSeed(text: string): number | string | undefined {
  return Number.isSafeInteger(Number(text)) && String(Number(text)) === text ? Number(text) : text || undefined;
}

/** The request is only sound if the reading has no faults. */
export async function readRequest(): Promise<{ request: RunRequest; reading: Reading }> {
  const reading = new Reading();
  const request = {
    problem: await readProblem(reading),
    algorithm: (field("algorithm").value || undefined) as RunRequest["algorithm"],
    maxEvaluations: reading.count("/maxEvaluations", field("budget")),
    seed: parseSeed(reading.text("/seed", whole(field("seed"))).trim()),
  };
  return { request, reading };
}
