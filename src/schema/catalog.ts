import { z } from "zod";
import { AlgorithmNameSchema } from "./algorithm.ts";

const BenchmarkFunctionSchema = z
  .object({
    function: z.int().meta({ description: "The number that a `cec2013` problem names." }),
    name: z.string(),
    group: z.enum(["unimodal", "multimodal", "composition"]),
    optimum: z.number().meta({ description: "The least value." }),
    lower: z.number().meta({ description: "The lower bound of every coordinate." }),
    upper: z.number(),
    dimensions: z.array(z.int()),
  })
  .meta({ id: "BenchmarkFunction", description: "A function of the CEC2013 suite." });

export const FunctionListSchema = z
  .object({ functions: z.array(BenchmarkFunctionSchema) })
  .meta({ id: "FunctionList", description: "The built-in benchmark functions." });

const OptionInfoSchema = z
  .object({
    type: z.enum(["number", "integer", "boolean"]),
    description: z.string(),
    default: z
      .union([z.number(), z.boolean(), z.null()])
      .meta({ description: "Null where it depends on the problem." }),
    minimum: z.number().optional(),
    maximum: z.number().optional(),
  })
  .meta({ id: "OptionInfo", description: "One setting of an algorithm." });

const AlgorithmInfoSchema = z
  .object({
    name: AlgorithmNameSchema,
    summary: z.string(),
    default: z.boolean().meta({ description: "It runs when a request names no algorithm." }),
    options: z.record(z.string(), OptionInfoSchema),
  })
  .meta({ id: "AlgorithmInfo", description: "An algorithm and its settings." });

export const AlgorithmListSchema = z
  .object({ algorithms: z.array(AlgorithmInfoSchema) })
  .meta({ id: "AlgorithmList", description: "The algorithms on offer." });
