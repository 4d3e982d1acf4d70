import { z } from "zod";
import { FEASIBLE_VIOLATION } from "../evaluate/violation.ts";
import { type Result, RUN_LIMITS, VERDICTS } from "../run/index.ts";
import { AlgorithmNameSchema } from "./algorithm.ts";
import { FitReportSchema } from "./fit.ts";
import { SeedSchema } from "./optimize-request.ts";
import { DefinitionValuesSchema, NamedValuesSchema, PointSchema } from "./problem.ts";

const value = z.number().meta({ description: "The objective, in the caller's sense." });
const error = z.number().nullable().meta({
  description:
    "The distance from the known optimum: 0 below 1e-8, and null where none is known or the point is infeasible.",
});
const bound = z
  .number()
  .nullable()
  .meta({ description: "A value that no feasible point beats; null if none is known." });
const violation = z.number().meta({ description: "The largest absolute violation of a constraint." });

const ConstraintReportSchema = z
  .object({
    expression: z.string(),
    violation: z.number(),
    active: z.boolean().meta({ description: "The point lies on the constraint, or beyond it." }),
    slack: z
      .number()
      .nullable()
      .meta({ description: "How far the point is inside. Null in a result of engine 0.1.0." }),
    multiplier: z.number().nullable().meta({
      description: "The change of the objective for each unit of the right side; null where it is not known.",
    }),
    label: z.string().meta({ description: "What the text gives before a colon, or else the text itself." }),
    at: z
      .array(z.number())
      .nullable()
      .meta({ description: "For a family, the indices of the member that this row describes." }),
  })
  .meta({
    id: "ConstraintReport",
    description: "How the best point stands to one constraint text; for a family, to its worst member.",
  });

const BestSchema = z
  .object({
    x: PointSchema,
    variables: NamedValuesSchema,
    value,
    error,
    feasible: z.boolean().meta({
      description: `Each constraint holds to ${FEASIBLE_VIOLATION.toExponential()}, and to less where its own terms are small.`,
    }),
    violation,
    constraints: z.array(ConstraintReportSchema),
    definitions: DefinitionValuesSchema,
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
  .object({ evaluations: z.int(), value, error, violation, phase: z.string(), bound })
  .meta({ id: "TraceRow", description: "The best point after so many evaluations, and the phase that found it." });

const ArchiveMemberSchema = z
  .object({ x: PointSchema, value, violation })
  .meta({ id: "ArchiveMember", description: "One of the best well-separated points." });

const VerdictSchema = z.enum(VERDICTS).meta({
  id: "Verdict",
  description: [
    "- `optimal`: proven; no feasible point beats `best` by more than the gap tolerance.",
    "- `infeasible`: proven; no point meets the constraints.",
    "- `unbounded`: the objective improves without limit.",
    "- `converged`: not proven; independent restarts kept arriving at this value and found none better.",
    "- `unsettled`: not proven, and more budget may well help.",
  ].join("\n"),
});

const FindingSchema = z
  .object({
    code: z.string().meta({
      description:
        "An open list: `at-bound`, `unused-variable`, `not-identifiable`, `unused-data`, `no-feasible-point`, `noisy`, `rows-dropped`, `too-few-rows`, `possible-typo`, `runs-away`, `at-pole`, and others in later releases.",
    }),
    detail: z.string().meta({ description: "In plain words, with the likely mend. It is also in `warnings`." }),
    variables: z.array(z.string()).meta({ description: "The variables that it concerns." }),
  })
  .meta({ id: "Finding", description: "Something to know before trusting the answer." });

const MinimumSchema = z
  .object({ x: PointSchema, value, hits: z.int().meta({ description: "The searches that ended here." }) })
  .meta({ id: "Minimum", description: "A local minimum; for `maximize`, a local maximum." });

export const ResultSchema = z
  .object({
    best: BestSchema,
    stopReason: z.enum(["target", "budget", "exhausted"]).nullable().meta({
      description:
        "`target`: the target or error 0 was reached. `exhausted`: the run is proven or has converged. Null until then.",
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
    verdict: VerdictSchema,
    findings: z.array(FindingSchema),
    bound,
    gap: z.number().nullable().meta({ description: "|value - bound| / max(1, |value|)." }),
    conflict: z
      .array(z.string())
      .meta({ description: "For an `infeasible` verdict, the labels of constraints that clash." }),
    minima: z.array(MinimumSchema).meta({ description: "Distinct local minima, best first." }),
    fit: FitReportSchema.optional(),
  })
  .meta({ id: "OptimizationResult", description: "What a run found, and how." }) satisfies z.ZodType<Result>;
