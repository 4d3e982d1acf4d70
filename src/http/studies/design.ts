import { buildProblem, type Problem } from "../../evaluate/problem.ts";
import { exactJson } from "../../jobs/shared/exact-json.ts";
import type { NewStudy, StudyProblem } from "../../jobs/study/record.ts";
import { Random } from "../../math/random.ts";
import { InputError } from "../../model/input-error.ts";
import type { ProblemSpec } from "../../model/spec.ts";
import { RUN_LIMITS } from "../../run/index.ts";
import { JOB_LIMITS } from "../../schema/job-limits.ts";
import type { StudyRequest } from "../../schema/study.ts";
import type { Steps } from "../in-turn.ts";

const DESCRIPTION_LENGTH = 80;
/** A rough cost of compiling a problem, for each character of its JSON. */
const COMPILE_WORK_PER_CHARACTER = 1_000;

/** It begins with a word of ours, so no spreadsheet can take it for a formula, a date or a number. */
function describe(spec: Exclude<ProblemSpec, { kind: "external" }>): string {
  if (spec.kind === "cec2013")
    return `CEC2013 F${spec.function} D=${spec.dimension}${spec.centered ? " centered" : ""}`;
  const text = (spec.kind === "fit" ? spec.model : spec.expression).trim().replace(/\s+/g, " ");
  const start = [...text.slice(0, 2 * DESCRIPTION_LENGTH)].slice(0, DESCRIPTION_LENGTH).join("");
  // A spreadsheet that splits at semicolons would begin a new cell after a definition.
  return `${spec.kind === "fit" ? "fit" : (spec.sense ?? "minimize")} ${start.replaceAll(";", ",")}${start === text ? "" : "…"}`;
}

function build(spec: ProblemSpec, index: number): Problem {
  try {
    return buildProblem(spec);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const pointer = error.pointer.replace(/^\/problem/, `/problems/${index}`);
    throw new InputError(error.code, pointer, error.message, error.position);
  }
}

function checkProblem(spec: ProblemSpec, index: number, budget?: number): StudyProblem {
  if (spec.kind === "external") {
    const message = "A study evaluates its own problems. Run an external one as a job.";
    throw new InputError("invalid-request", `/problems/${index}/kind`, message);
  }
  const { sign, optimum, dimension } = build(spec, index);
  // Unlike a job's, this default is never lowered: algorithms are compared on equal budgets.
  const maxEvaluations = budget ?? RUN_LIMITS.defaultEvaluationsPerDimension * dimension;
  return { description: describe(spec), sign, hasOptimum: optimum !== null, maxEvaluations };
}

function checkSize(texts: string[], runsEach: number): void {
  const { studyRuns, studyBytes } = JOB_LIMITS;
  const runs = texts.length * runsEach;
  if (runs > studyRuns) {
    throw new InputError("invalid-request", "/runs", `That makes ${runs} runs in all; the limit is ${studyRuns}.`);
  }
  const bytes = runsEach * texts.reduce((total, text) => total + text.length, 0);
  if (bytes > studyBytes) {
    const message = `Each run stores its problem, which makes ${bytes} bytes in all; the limit is ${studyBytes}.`;
    throw new InputError("invalid-request", "/runs", message);
  }
}

/** Checks every problem, and settles the seeds and budgets. Throws an InputError. */
export function* designStudy(request: StudyRequest): Steps<NewStudy> {
  const { problems, algorithms, runs, seed: given, maxEvaluations } = request;
  const texts = problems.map(exactJson);
  checkSize(texts, algorithms.length * runs);
  const seed = given ?? crypto.getRandomValues(new Uint32Array(1))[0];
  const firstSeed = new Random(`study:${seed}`).below(2 ** 31);
  const checked: StudyProblem[] = [];
  for (const [index, spec] of problems.entries()) {
    yield COMPILE_WORK_PER_CHARACTER * texts[index].length;
    checked.push(checkProblem(spec, index, maxEvaluations));
  }
  return { design: { problems: checked, algorithms, runs, seed, firstSeed }, problems: texts };
}
