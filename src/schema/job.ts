import { z } from "zod";
import { JOB_LIMITS } from "./job-limits.ts";
import { BudgetSchema } from "./optimize-request.ts";
import { NamedValuesSchema, PointSchema } from "./problem.ts";
import { ResultSchema } from "./result.ts";

export const JobStatusSchema = z
  .enum(["running", "waiting", "paused", "completed", "cancelled", "failed"])
  .meta({ id: "JobStatus", description: "`waiting`: the job has trials for you to evaluate." });
export type JobStatus = z.infer<typeof JobStatusSchema>;

export const FailureSchema = z
  .object({
    code: z.enum(["no-finite-value", "slice-failed", "cancelled"]).meta({
      description:
        "`no-finite-value`: every point gave NaN or an infinity. `slice-failed`: the service could not go on, or the job's stored data is damaged. `cancelled`, only in a study: the run's job was cancelled or deleted.",
    }),
    detail: z.string(),
  })
  .meta({ id: "Failure", description: "Why a job, or a run of a study, failed." });
export type Failure = z.infer<typeof FailureSchema>;

export const TrialSchema = z
  .object({
    id: z.int().meta({ description: "The trial's number within its job, from 1." }),
    x: PointSchema,
    variables: NamedValuesSchema,
  })
  .meta({ id: "Trial", description: "A point for you to evaluate." });

const time = z.string().meta({ format: "date-time" });

export const timeFields = {
  createdAt: time,
  updatedAt: time,
  expiresAt: time.meta({
    description: `When it will be deleted: ${JOB_LIMITS.retentionDays} days after its last change.`,
  }),
};

export const JobSchema = z
  .object({
    id: z.string(),
    status: JobStatusSchema,
    ...timeFields,
    evaluations: z.int(),
    maxEvaluations: z.int(),
    result: z.union([ResultSchema, z.null()]).meta({ description: "So far; null before the first finite value." }),
    failure: z.union([FailureSchema, z.null()]),
    trials: z.array(TrialSchema).optional().meta({
      description: "The open trials. Only `tell` gives them: with `ask=true`, if the status is then `waiting`.",
    }),
  })
  .meta({ id: "Job", description: "An optimization that runs in the background." });
export type JobView = z.infer<typeof JobSchema>;

export const nextPageToken = z
  .string()
  .nullable()
  .meta({ description: "The next `pageToken`; null on the last page." });

export const JobPageSchema = z
  .object({ jobs: z.array(JobSchema), nextPageToken })
  .meta({ id: "JobPage", description: "Jobs, newest first." });

export const ResumeRequestSchema = z
  .strictObject({
    additionalEvaluations: BudgetSchema.optional().meta({ description: "Added to `maxEvaluations`." }),
  })
  .meta({ id: "ResumeRequest", description: "How to go on. The body may be left out." });

export const IdParamsSchema = z.object({ id: z.string().meta({ description: "As returned on creation." }) });

export const WaitQuerySchema = z.object({
  wait: z.coerce
    .number<number>()
    .min(0)
    .max(JOB_LIMITS.waitSeconds)
    .optional()
    .meta({ type: "number", description: "Hold the answer for up to so many seconds while the status is `running`." }),
});

export const DEFAULT_PAGE_SIZE = 20;

export const PageQuerySchema = z.object({
  pageSize: z.coerce
    .number<number>()
    .int()
    .min(1)
    .optional()
    .meta({
      type: "integer",
      description: `At most so many; ${DEFAULT_PAGE_SIZE} when absent. A page may hold fewer, and never holds over ${JOB_LIMITS.pageSize}.`,
    }),
  pageToken: z.string().optional().meta({ description: "The `nextPageToken` of the page before." }),
});
export type PageQuery = z.infer<typeof PageQuerySchema>;

export const IdempotencyHeadersSchema = z.object({
  "Idempotency-Key": z
    .string()
    .min(1)
    .max(JOB_LIMITS.idempotencyKeyLength)
    .optional()
    .meta({ description: "Any unique text. A repeat with the same key and body takes effect only once." }),
});
