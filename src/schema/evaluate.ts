import { z } from "zod";
import { REQUEST_LIMITS } from "./limits.ts";
import { PointSchema, ProblemSchema } from "./problem.ts";

export const EvaluateRequestSchema = z
  .strictObject({
    problem: ProblemSchema,
    points: z
      .array(PointSchema)
      .max(REQUEST_LIMITS.evaluatePoints)
      .meta({ description: "Evaluated as they are: bounds, `integer` and `values` do not apply." }),
    gradient: z.boolean().optional().meta({ description: "Also give the objective's gradient at each point." }),
  })
  .meta({ id: "EvaluateRequest", description: "A problem, and points at which to evaluate it." });
export type EvaluateRequest = z.infer<typeof EvaluateRequestSchema>;

const numbers = z.array(z.number().nullable());

export const EvaluationSchema = z
  .object({
    values: numbers.meta({ description: "The objective at each point." }),
    violations: numbers.meta({ description: "The largest absolute violation of a constraint at each point." }),
    gradients: z.array(numbers).optional().meta({
      description: "Exact for an expression; central differences for a CEC2013 function.",
    }),
  })
  .meta({ id: "Evaluation", description: "In the order of the points. A number that is not finite is null." });
export type Evaluation = z.infer<typeof EvaluationSchema>;
