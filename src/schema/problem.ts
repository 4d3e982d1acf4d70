import { z } from "zod";
import { CEC2013_DIMENSIONS, CEC2013_FUNCTIONS } from "../evaluate/cec2013/index.ts";
import { EXPRESSION_LIMITS } from "../model/expression-limits.ts";
import { EXACT_LIMITS, PROBLEM_LIMITS } from "../model/limits.ts";
import type { ProblemSpec } from "../model/spec.ts";
import { FIT_FIELDS } from "./fit.ts";

const name = z.string().min(1).max(EXPRESSION_LIMITS.nameLength);
const axis = z.int().min(1).max(EXACT_LIMITS.dimension);
/** The most `values` or `choices` of one variable. */
const MOST_LISTED = 10_000;
const LONGEST_CHOICE = 1000;
const MOST_DEFINITIONS = 10_000;

/** Lists of `item`, one to three deep. */
function listsOf<Item extends z.ZodType>(item: Item) {
  return [z.array(item), z.array(z.array(item)), z.array(z.array(z.array(item)))] as const;
}

const entryLists = listsOf(z.number().nullable());
const bound = z
  .union([z.number(), ...entryLists])
  .nullable()
  .optional();

const VariableSchema = z
  .strictObject({
    name: name.meta({ description: "Letters of any script, digits and underscores.", example: "x" }),
    lower: bound.meta({
      description:
        "The inclusive lower bound; none if absent or null, but an external problem needs it. A list gives one for each entry.",
    }),
    upper: bound.meta({ description: "The inclusive upper bound, likewise. Equal bounds fix the variable." }),
    integer: z.boolean().optional().meta({ description: "Allow whole numbers only." }),
    size: z
      .union([axis, z.array(axis).min(1).max(3)])
      .optional()
      .meta({
        description:
          "Makes the variable a vector of this length or, with a list, a matrix x[i][j]. Indices start at 0.",
      }),
    // New fields go last: the Python client's classes take them in this order.
    initial: z
      .union([z.number(), ...entryLists, z.string()])
      .nullable()
      .optional()
      .meta({
        description: "A guess within the bounds, or one of the `choices`. It is tried first, and is a hint of scale.",
      }),
    binary: z.boolean().optional().meta({ description: "Allow 0 and 1 only." }),
    scale: z
      .enum(["linear", "log"])
      .optional()
      .meta({ description: "`log` searches by ratios, and needs a lower bound above 0." }),
    values: z.array(z.number()).min(1).max(MOST_LISTED).optional().meta({ description: "Allow these numbers only." }),
    choices: z.array(z.string().max(LONGEST_CHOICE)).min(1).max(MOST_LISTED).optional().meta({
      description: "For an external problem: one of these texts. `x` holds its index, and `variables` the text.",
    }),
  })
  .meta({ id: "Variable", description: "A number, or a vector or matrix of numbers, that the optimizer chooses." });

const variables = z.array(VariableSchema).min(1).max(EXACT_LIMITS.dimension);
const sense = z
  .enum(["minimize", "maximize"])
  .meta({ id: "Sense", description: "Which way is better; `minimize` when absent." })
  .optional();
const optimum = z
  .number()
  .optional()
  .meta({ description: "A known best value. It only feeds `error`, and the stop at error 0." });

const DataValueSchema = z
  .union([z.number(), ...listsOf(z.number())])
  .meta({ id: "DataValue", description: "A number, or lists of numbers up to three deep." });

const Cec2013ProblemSchema = z
  .strictObject({
    kind: z.literal("cec2013"),
    function: z.int().min(1).max(CEC2013_FUNCTIONS.length).meta({ description: "Its number in /v1/functions." }),
    dimension: z
      .int()
      .refine((given) => CEC2013_DIMENSIONS.some((dimension) => dimension === given), {
        error: `The suite is defined in these dimensions only: ${CEC2013_DIMENSIONS.join(", ")}.`,
      })
      .meta({ enum: [...CEC2013_DIMENSIONS] }),
    centered: z.boolean().optional().meta({ description: "Evaluate F(x + o), which puts the optimum at the origin." }),
  })
  .meta({ id: "Cec2013Problem", description: "A function of the CEC2013 real-parameter benchmark suite." });

const ExpressionProblemSchema = z
  .strictObject({
    kind: z.literal("expression"),
    expression: z.string().meta({ description: "The objective.", example: "(1 - x)^2 + 100*(y - x^2)^2" }),
    variables,
    constraints: z
      .array(z.string())
      .max(EXACT_LIMITS.constraints)
      .optional()
      .meta({
        description:
          "Texts such as `left <= right`, `>=`, `==` or `low <= value <= high`, each with an optional `label:` before and `for` clauses after.",
        example: ["x^2 + y^2 <= 1"],
      }),
    data: z.record(name, DataValueSchema).optional().meta({ description: "Constants that the texts use by name." }),
    sense,
    optimum,
    definitions: z
      .array(z.string())
      .max(MOST_DEFINITIONS)
      .optional()
      .meta({
        description: "Named numbers and lists, which the objective, the constraints and other definitions may use.",
        example: ["r = hypot(x, y)"],
      }),
  })
  .meta({ id: "ExpressionProblem", description: "An objective and constraints written as formulas." });

const ExternalProblemSchema = z
  .strictObject({
    kind: z.literal("external"),
    variables,
    sense,
    optimum,
    constraints: z
      .array(z.string())
      .max(PROBLEM_LIMITS.constraints)
      .optional()
      .meta({ description: "Formulas of the variables, which every trial meets.", example: ["x + y <= 1"] }),
    measuredConstraints: z
      .int()
      .min(0)
      .max(PROBLEM_LIMITS.measuredConstraints)
      .optional()
      .meta({ description: "How many `constraints` you tell with each value. A feasible point has each at most 0." }),
    noisy: z.boolean().optional().meta({
      description: "Values vary from call to call. `best` is then a recommended point, with an estimate of its mean.",
    }),
  })
  .meta({ id: "ExternalProblem", description: "An objective that the caller evaluates, by ask and tell. Jobs only." });

const { model, data, ...fitOptions } = FIT_FIELDS;
const FitProblemSchema = z
  .strictObject({
    kind: z.literal("fit"),
    model,
    data,
    variables: z
      .array(VariableSchema)
      .max(PROBLEM_LIMITS.dimension)
      .optional()
      .meta({ description: "Bounds or guesses for some of the parameters. None is needed." }),
    constraints: ExpressionProblemSchema.shape.constraints,
    ...fitOptions,
  })
  .meta({ id: "FitProblem", description: "A curve to fit to the columns of a table." });

export const ProblemSchema = z
  .discriminatedUnion("kind", [Cec2013ProblemSchema, ExpressionProblemSchema, ExternalProblemSchema, FitProblemSchema])
  .meta({ id: "Problem", description: "What to optimize." }) satisfies z.ZodType<ProblemSpec>;

export const PointSchema = z
  .array(z.number())
  .meta({ id: "Point", description: "The variables' values, flat, in declared order." });

export const NamedValuesSchema = z
  .record(z.string(), z.union([z.number(), z.string(), ...listsOf(z.union([z.number(), z.string()]))]))
  .meta({
    id: "NamedValues",
    description:
      "The variables' values by name: a vector's is a list, a matrix's a list of rows, and a choice's its text.",
  });

export const DefinitionValuesSchema = z.record(z.string(), z.union([z.number(), ...entryLists]).nullable()).meta({
  id: "DefinitionValues",
  description: "The definitions' values by name; null where one is not defined, or not finite.",
});
