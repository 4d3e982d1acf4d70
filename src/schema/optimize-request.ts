import { z } from "zod";
import { RUN_LIMITS, type RunRequest } from "../run/index.ts";
import { AlgorithmNameSchema, optionsField } from "./algorithm.ts";
import { REQUEST_LIMITS } from "./limits.ts";
import { PointSchema, ProblemSchema } from "./problem.ts";
import { validate } from "./validate.ts";

export const SeedSchema = z
  .union([
    z.int({ error: "A seed is a whole number within ±9007199254740991, or a string. Put any other in quotes." }),
    z.string().max(REQUEST_LIMITS.seedLength),
  ])
  .meta({ id: "Seed", description: "The same request and seed give the same result on one engine version." });

export const BudgetSchema = z.int().min(1).max(RUN_LIMITS.maxEvaluations);

const StartMemberSchema = z
  .strictObject({ x: PointSchema, value: z.number().optional(), violation: z.number().optional() })
  .meta({ id: "StartMember", description: "A member of an earlier `archive`. Only its `x` is used." });

export const OptimizeRequestSchema = z
  .strictObject({
    problem: ProblemSchema,
    algorithm: AlgorithmNameSchema.optional(),
    seed: SeedSchema.optional(),
    maxEvaluations: BudgetSchema.optional().meta({
      description: `Never exceeded. By default ${RUN_LIMITS.defaultEvaluationsPerDimension} for each dimension, lowered to what one request may spend.`,
    }),
    target: z.number().optional().meta({ description: "Stop at a feasible value this good." }),
    start: z
      .array(z.union([PointSchema, StartMemberSchema]))
      .max(RUN_LIMITS.startPoints)
      .optional()
      .meta({ description: "Points to begin from. An earlier `archive` fits as it is." }),
    options: optionsField,
    gapTolerance: z
      .number()
      .min(0)
      .max(1)
      .optional()
      .meta({
        description: `The \`gap\` at which the best point counts as proven. By default ${RUN_LIMITS.defaultGapTolerance.toExponential()}.`,
      }),
    minima: z.int().min(1).max(RUN_LIMITS.minima).optional().meta({
      description: "Go on until this many local minima are known, or restarts find no new one.",
    }),
    stopWhenConverged: z.boolean().optional().meta({
      description:
        "End once the verdict is `converged`. By default true only where there is no `maxEvaluations`, `target` or known optimum.",
    }),
    batchSize: z.int().min(1).max(RUN_LIMITS.batchSize).optional().meta({
      description: "An external problem's trials come this many at a time. By default, as many as each step needs.",
    }),
  })
  .meta({
    id: "OptimizeRequest",
    description: "A problem, and how to solve it. Only `problem` is required. A seed is drawn when none is given.",
  });

/** The engine takes bare points to start from. */
export function toRunRequest({ start, ...request }: z.infer<typeof OptimizeRequestSchema>): RunRequest {
  return start ? { ...request, start: start.map((point) => (Array.isArray(point) ? point : point.x)) } : request;
}

/** Checks a request's shape. Throws a ValidationError; `startRun` then checks its meaning. */
export function parseRunRequest(value: unknown): RunRequest {
  return toRunRequest(validate(OptimizeRequestSchema, value));
}
