import { z } from "zod";
import { FEASIBLE_VIOLATION } from "../evaluate/violation.ts";
import { type Result, RUN_LIMITS } from "../run/index.ts";
import { AlgorithmNameSchema } from "./algorithm.ts";
import { SeedSchema } from "./optimize-request.ts";
import { NamedValuesSchema, PointSchema } from "./problem.ts";

const value = z.number().meta({ description: "The objective, in the caller's sense." });
const error = z
  .number()
  .nullable()
  .meta({ description: "The distance from the known optimum: 0 below 1e-8, and null where none is known." });
const violation = z.number().meta({ description: "The largest absolute violation of a constraint." });

const ConstraintReportSchema = z
  .object({ expression: z.string(), violation: z.number() })
  .meta({ id: "ConstraintReport", description: "How far the best point breaks one constraint." });

const BestSchema = z
  .object({
    x: PointSchema,
    variables: NamedValuesSchema,
    value,
    error,
    feasible: z.boolean().meta({ description: `The violation is at most ${FEASIBLE_VIOLATION.toExponential()}.` }),
    violation,
    constraints: z.array(ConstraintReportSchema),
  })
  .meta({ id: "Best", description: "The best feasible point or, if none was found, the least infeasible." });

const PhaseSchema = z
  .object({
    name: z.string().meta({ example: "ipm" }),
    evaluations: z.int(),
    value: z.number().nullable().meta({ description: "The value of the best point that this phase evaluated." }),
  })
  .meta({ id: "Phase", description: "One phase's share of the run. The phases' evaluations add up to the total." });

const TraceRowSchema = z
  .object({ evaluations: z.int(), value, error, violation, phase: z.string() })
  .meta({ id: "TraceRow", description: "The best point after so many evaluations, and the phase that found it." });

const ArchiveMemberSchema = z
  .object({ x: PointSchema, value, violation })
  .meta({ id: "ArchiveMember", description: "One of the best well-separated points." });

export const ResultSchema = z
  .object({
    best: BestSchema,
    stopReason: z.enum(["target", "budget", "exhausted"]).nullable().meta({
      description: "`target`: the target or error 0 was reached. `exhausted`: nothing is left to try. Null until then.",
    }),
    evaluations: z.int().meta({ description: "The points evaluated, finite-difference probes included." }),
    maxEvaluations: z.int(),
    algorithm: AlgorithmNameSchema,
    seed: SeedSchema,
    engineVersion: z.string(),
    phases: z.array(PhaseSchema),
    trace: z
      .array(TraceRowSchema)
      .meta({ description: `The best so far, in at most ${RUN_LIMITS.traceRows} rows. It ends at \`best\`.` }),
    archive: z.array(ArchiveMemberSchema).meta({ description: "Best first." }),
    warnings: z.array(z.string()),
  })
  .meta({ id: "OptimizationResult", description: "What a run found, and how." }) satisfies z.ZodType<Result>;
