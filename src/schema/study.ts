import { z } from "zod";
import { RUN_LIMITS } from "../run/index.ts";
import { AlgorithmNameSchema } from "./algorithm.ts";
import { FailureSchema, nextPageToken, timeFields } from "./job.ts";
import { JOB_LIMITS } from "./job-limits.ts";
import { BudgetSchema, SeedSchema } from "./optimize-request.ts";
import { NamedValuesSchema, PointSchema, ProblemSchema } from "./problem.ts";

export const StudyRequestSchema = z
  .strictObject({
    problems: z.array(ProblemSchema).min(1).max(JOB_LIMITS.studyProblems),
    algorithms: z
      .array(AlgorithmNameSchema)
      .min(1)
      .refine((names) => new Set(names).size === names.length, { error: "Name each algorithm once." })
      .meta({ uniqueItems: true }),
    runs: z.int().min(1).max(JOB_LIMITS.studyRuns).meta({ description: "For each problem with each algorithm." }),
    seed: SeedSchema.optional(),
    maxEvaluations: BudgetSchema.optional().meta({
      description: `For each run. By default ${RUN_LIMITS.defaultEvaluationsPerDimension} for each dimension.`,
    }),
  })
  .meta({ id: "StudyRequest", description: `Problems × algorithms × runs, at most ${JOB_LIMITS.studyRuns} in all.` });
export type StudyRequest = z.infer<typeof StudyRequestSchema>;

const problem = z.int().meta({ description: "An index into the request's `problems`." });
const seed = z.int().meta({ description: "Repeats the run, as a job or by /v1/optimize." });
const jobId = z.string().meta({ description: "The run's job, which has its whole result." });
const engineVersions = z.array(z.string()).meta({ description: "The engine versions that ended its runs." });
const figure = z.number().nullable();

const BestPointSchema = z
  .object({
    x: PointSchema,
    variables: NamedValuesSchema,
    value: z.number(),
    error: figure,
    feasible: z.boolean(),
    violation: z.number(),
    seed,
    jobId,
  })
  .meta({ id: "BestPoint", description: "The best point of a row's runs." });

const StudyRowSchema = z
  .object({
    problem,
    algorithm: AlgorithmNameSchema,
    runs: z.int().meta({ description: "The runs that have ended, failed and infeasible ones included." }),
    best: figure,
    worst: figure,
    mean: figure,
    median: figure,
    std: figure.meta({ description: "The sample standard deviation; 0 for one run." }),
    solved: z.int().nullable().meta({ description: "The runs with error 0; null where no optimum is known." }),
    failed: z.int(),
    infeasible: z.int().meta({ description: "The runs that found no feasible point." }),
    measure: z
      .enum(["error", "value"])
      .meta({ description: "What the figures are of: errors if an optimum is known." }),
    maxEvaluations: z.int(),
    description: z.string().meta({ description: "The problem in a few words." }),
    bestPoint: z.union([BestPointSchema, z.null()]),
    engineVersions,
    warnedRuns: z.int().meta({ description: "The runs that ended with a warning." }),
    warnings: z.array(z.string()).meta({ description: "The commonest of those warnings, each once." }),
  })
  .meta({
    id: "StudyRow",
    description:
      "One problem with one algorithm. The figures cover the feasible runs, and are null until there is one.",
  });
export type StudyRow = z.infer<typeof StudyRowSchema>;

const StudyStatusSchema = z.enum(["running", "completed", "cancelled"]).meta({ id: "StudyStatus" });
export type StudyStatus = z.infer<typeof StudyStatusSchema>;

export const StudySchema = z
  .object({
    id: z.string(),
    status: StudyStatusSchema,
    ...timeFields,
    seed: SeedSchema,
    completedRuns: z.int().meta({ description: "The runs that have ended, failed ones included." }),
    failedRuns: z.int(),
    totalRuns: z.int(),
    rows: z.array(StudyRowSchema),
    engineVersions,
    warnings: z.array(z.string()).meta({ description: "Reasons to read the figures with care." }),
  })
  .meta({ id: "Study", description: "Many runs, and their statistics so far." });
export type StudyView = z.infer<typeof StudySchema>;

export const StudyPageSchema = z
  .object({ studies: z.array(StudySchema), nextPageToken })
  .meta({ id: "StudyPage", description: "Studies, newest first." });

const StudyRunSchema = z
  .object({
    problem,
    algorithm: AlgorithmNameSchema,
    run: z.int().meta({ description: "From 0." }),
    seed,
    jobId,
    status: z.enum(["running", "completed", "failed", "cancelled"]),
    evaluations: z.int().nullable(),
    value: figure,
    error: figure,
    feasible: z.boolean().nullable(),
    violation: figure,
    failure: z.union([FailureSchema, z.null()]),
    engineVersion: z.string().nullable(),
    warnings: z.array(z.string()).meta({ description: "The first few of its result's warnings." }),
  })
  .meta({ id: "StudyRun", description: "One run. Its figures are null until it has completed." });
export type StudyRun = z.infer<typeof StudyRunSchema>;

export const StudyRunsSchema = z
  .object({ runs: z.array(StudyRunSchema) })
  .meta({ id: "StudyRuns", description: "The runs that have been started, in the order of the rows." });

export const FormatQuerySchema = z.object({
  format: z.enum(["json", "csv"]).optional().meta({ description: "Overrides the `Accept` header." }),
});
