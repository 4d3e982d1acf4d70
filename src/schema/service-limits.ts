import { z } from "zod";
import { EXPRESSION_LIMITS } from "../model/expression-limits.ts";
import { EXACT_LIMITS, FIT_LIMITS, PROBLEM_LIMITS, SPARSE_LIMITS } from "../model/limits.ts";
import { RUN_LIMITS } from "../run/index.ts";
import { JOB_LIMITS } from "./job-limits.ts";
import { REQUEST_LIMITS } from "./limits.ts";

type Described = Record<string, [limit: number, description: string]>;

/** The limits that are the same in every deployment. Their names are part of the API. */
const FIXED: Described = {
  bodyBytes: [REQUEST_LIMITS.bodyBytes, "The size of a request's body."],
  bodyValues: [REQUEST_LIMITS.bodyValues, "The JSON values in a body."],
  dimension: [PROBLEM_LIMITS.dimension, "The numbers in a point."],
  constraints: [PROBLEM_LIMITS.constraints, "The constraints of a problem."],
  expressionLength: [EXPRESSION_LIMITS.length, "The characters in the objective, or in one constraint."],
  expressionNesting: [EXPRESSION_LIMITS.nesting, "The brackets, calls, signs and powers inside one another."],
  expressionWork: [EXPRESSION_LIMITS.loopWork, "The operations in one evaluation, with every loop written out."],
  expressionTotalLength: [EXPRESSION_LIMITS.totalLength, "The characters in the objective and constraints together."],
  expressionOperations: [EXPRESSION_LIMITS.operations, "The distinct operations of a compiled problem."],
  expressionBytes: [EXPRESSION_LIMITS.memoryBytes, "The memory of a compiled problem."],
  nameLength: [EXPRESSION_LIMITS.nameLength, "The characters in a name."],
  dataValues: [EXPRESSION_LIMITS.dataValues, "The numbers in `data`."],
  requestWork: [RUN_LIMITS.requestWork, "The work units of one request; a unit is about a nanosecond of CPU."],
  maxEvaluations: [RUN_LIMITS.maxEvaluations, "The budget of a job."],
  startPoints: [RUN_LIMITS.startPoints, "The points in `start`."],
  traceRows: [RUN_LIMITS.traceRows, "The rows of a result's `trace`."],
  archiveSize: [RUN_LIMITS.archiveSize, "The points of a result's `archive`."],
  evaluatePoints: [REQUEST_LIMITS.evaluatePoints, "The points of one /v1/evaluate; fewer if they are costly."],
  waitSeconds: [JOB_LIMITS.waitSeconds, "The `wait` of a long poll."],
  pageSize: [JOB_LIMITS.pageSize, "The items in one page of a list."],
  retentionDays: [JOB_LIMITS.retentionDays, "How long a job or study is kept after its last change."],
  studyProblems: [JOB_LIMITS.studyProblems, "The problems of a study."],
  studyRuns: [JOB_LIMITS.studyRuns, "The runs of a study, in all."],
};

/** For particular kinds of problem. They go last, as new fields must. */
const BY_KIND: Described = {
  exactDimension: [EXACT_LIMITS.dimension, "The numbers in a point of a linear or convex quadratic model."],
  exactConstraints: [EXACT_LIMITS.constraints, "The constraints of such a model."],
  exactNonzeros: [EXACT_LIMITS.nonzeros, "The nonzero coefficients of its constraints."],
  sparseDimension: [SPARSE_LIMITS.dimension, "The numbers in a point of any other formula, for ipog-mvmo and auto."],
  sparseConstraints: [SPARSE_LIMITS.constraints, "The constraints of such a formula."],
  fitValues: [FIT_LIMITS.values, "The numbers in the columns that a fit uses."],
  fitJacobian: [FIT_LIMITS.jacobian, "A fit's rows times its parameters."],
  fitPredictions: [FIT_LIMITS.predictions, "The rows of a fit's `predict`."],
};

export const FIXED_LIMITS = Object.fromEntries(
  Object.entries({ ...FIXED, ...BY_KIND }).map(([name, [limit]]) => [name, limit]),
);

function fieldsOf(limits: Described): Record<string, z.ZodInt> {
  return Object.fromEntries(
    Object.entries(limits).map(([name, [, description]]) => [name, z.int().meta({ description })]),
  );
}

export const LimitsSchema = z
  .object({
    ...fieldsOf(FIXED),
    runningJobs: z.int().meta({ description: "The jobs that one owner may have running at once." }),
    ...fieldsOf(BY_KIND),
  })
  .meta({ id: "Limits", description: "The most that the service allows of each thing." });
