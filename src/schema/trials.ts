import { z } from "zod";
import { PROBLEM_LIMITS } from "../model/limits.ts";
import { JobStatusSchema, TrialSchema } from "./job.ts";

export const TrialsSchema = z
  .object({ trials: z.array(TrialSchema), status: JobStatusSchema })
  .meta({ id: "Trials", description: "The trials that lack a value. With none, ask again if `status` is `running`." });
export type Trials = z.infer<typeof TrialsSchema>;

const TrialResultSchema = z
  .strictObject({
    id: TrialSchema.shape.id,
    value: z.number().nullable().meta({ description: "Null for a trial that failed." }),
    constraints: z.array(z.number()).max(PROBLEM_LIMITS.measuredConstraints).optional().meta({
      description: "As many numbers as the problem's `measuredConstraints`. A trial that failed needs none.",
    }),
  })
  .meta({ id: "TrialResult", description: "The objective at one trial." });
export type TrialResult = z.infer<typeof TrialResultSchema>;

export const TellRequestSchema = z
  .strictObject({ results: z.array(TrialResultSchema) })
  .meta({ id: "TellRequest", description: "Any of the open trials' results, in any order." });

export const TellQuerySchema = z.object({
  ask: z
    .stringbool({ truthy: ["true"], falsy: ["false"] })
    .optional()
    .meta({ type: "boolean", description: "Give the next `trials` too, which saves a call of `ask`." }),
});
