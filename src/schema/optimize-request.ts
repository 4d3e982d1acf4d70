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
      .array(PointSchema)
      .max(RUN_LIMITS.startPoints)
      .optional()
      .meta({ description: "Points to begin from, such as the `x` of each member of an earlier `archive`." }),
    options: optionsField,
  })
  .meta({
    id: "OptimizeRequest",
    description: "A problem, and how to solve it. Only `problem` is required. A seed is drawn when none is given.",
  });

/** Checks a request's shape. Throws a ValidationError; `startRun` then checks its meaning. */
export function parseRunRequest(value: unknown): RunRequest {
  return validate(OptimizeRequestSchema, value);
}
