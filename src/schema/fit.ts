// A fit's own fields in a request, and its statistics in a result.
import { z } from "zod";
import { EXPRESSION_LIMITS } from "../model/expression-limits.ts";
import { FIT_LIMITS } from "../model/limits.ts";
import { LOSS_NAMES } from "../model/spec.ts";
import type { FitReport } from "../report/fit/statistics.ts";

const name = z.string().min(1).max(EXPRESSION_LIMITS.nameLength);

const FitColumnSchema = z
  .union([z.number(), z.array(z.number().nullable())])
  .meta({ id: "FitColumn", description: "A column, with null for a missing value; or a single number, a constant." });

export const FIT_FIELDS = {
  model: z.string().meta({
    description: "An equation for one row. Every name that is not in `data` is a parameter.",
    example: "y = a*exp(-k*t) + c",
  }),
  data: z
    .record(name, FitColumnSchema)
    .meta({ description: "A row with a null in a column that is used is left out." }),
  sigma: name.optional().meta({ description: "The column by which each residual is divided." }),
  absoluteSigma: z.boolean().optional().meta({
    description: "Take `sigma` as true standard deviations, and do not rescale the errors by the scatter that is seen.",
  }),
  loss: z
    .enum(LOSS_NAMES)
    .meta({ id: "Loss", description: "`squares` when absent. The others give outliers less weight." })
    .optional(),
  lossScale: z.number().positive().optional().meta({
    description: "The residual, after `sigma`, beyond which a robust loss sets in; 1 when absent.",
  }),
  predict: z
    .record(name, z.array(z.number()).max(FIT_LIMITS.predictions))
    .optional()
    .meta({ description: "New values for the columns of the model's right side." }),
};

const estimate = z.number().nullable();
const interval = z
  .array(z.number())
  .nullable()
  .meta({ description: "The two ends of a 95% interval, by Student's t." });

const FitParameterSchema = z
  .object({ name: z.string(), value: z.number(), standardError: estimate, interval })
  .meta({ id: "FitParameter", description: "A fitted parameter. What cannot be estimated, as at a bound, is null." });

const PredictionSchema = z.object({ value: estimate, interval }).meta({
  id: "Prediction",
  description: "The model at new inputs. The interval is the curve's, not a new measurement's.",
});

export const FitReportSchema = z
  .object({
    parameters: z.array(FitParameterSchema).meta({ description: "In order of first appearance in the model." }),
    correlation: z.array(z.array(estimate)).meta({ description: "Between the parameters, in their order." }),
    rows: z.int().meta({ description: "The rows that were used." }),
    droppedRows: z.array(z.int()).meta({ description: "The rows left out for a missing value, counted from 0." }),
    degreesOfFreedom: z.int().meta({ description: "The rows, less the parameters that the data determine." }),
    residualStandardError: estimate.meta({
      description: "√(S / degreesOfFreedom), for the weighted sum of squares S.",
    }),
    rSquared: estimate,
    aic: estimate.meta({ description: "rows·ln(S / rows) + 2·(rows - degreesOfFreedom)." }),
    fitted: z.array(z.number()).meta({ description: "The model's right side, for each row that was used." }),
    residuals: z.array(z.number()).meta({ description: "The left side less `fitted`, not divided by `sigma`." }),
    predictions: z.array(PredictionSchema).meta({ description: "One for each row of `predict`." }),
  })
  .meta({
    id: "FitReport",
    description: "How good a fit is, and how sure. Only a fit's result has it.",
  }) satisfies z.ZodType<FitReport>;
