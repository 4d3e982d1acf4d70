import { z } from "zod";
import { ALGORITHM_NAMES, ALGORITHMS, type AlgorithmName, DEFAULT_ALGORITHM } from "../solvers/algorithms.ts";
import type { OptionSpec, OptionValues } from "../solvers/options.ts";
import { chosenBySiblings } from "./validate.ts";

export const AlgorithmNameSchema = z.enum(ALGORITHM_NAMES).meta({
  id: "AlgorithmName",
  description: ALGORITHM_NAMES.map(
    (name) => `- \`${name}\`${name === DEFAULT_ALGORITHM ? " (default)" : ""}: ${ALGORITHMS[name].summary}`,
  ).join("\n"),
});

function optionSchema(spec: OptionSpec): z.ZodOptional<z.ZodType<number | boolean>> {
  // The default stays in prose: a generated client would send it, and so pin it against later releases.
  const description = spec.default === null ? spec.description : `${spec.description} Default: ${spec.default}.`;
  if (spec.type === "boolean") return z.boolean().optional().meta({ description });
  const number = spec.type === "integer" ? z.int() : z.number();
  return number.min(spec.minimum).max(spec.maximum).optional().meta({ description });
}

function optionsSchema(name: AlgorithmName): z.ZodType<Partial<OptionValues>> {
  const fields = Object.entries(ALGORITHMS[name].options).map(
    ([option, spec]) => [option, optionSchema(spec)] as const,
  );
  const title = name.replace(/(?:^|-)(.)/g, (_, letter: string) => letter.toUpperCase());
  return z
    .strictObject(Object.fromEntries(fields))
    .meta({ id: `${title}Options`, description: `The settings of \`${name}\`.` });
}

const OPTIONS = new Map(ALGORITHM_NAMES.map((name) => [name as unknown, optionsSchema(name)]));

/** The `options` field of an object that also has `algorithm`. */
export const optionsField = chosenBySiblings(
  z
    .union([...OPTIONS.values()])
    .meta({ id: "AlgorithmOptions", description: "The settings of the chosen algorithm. None is needed." })
    .optional(),
  ({ algorithm }) => (OPTIONS.get(algorithm ?? DEFAULT_ALGORITHM) ?? z.unknown()).optional(),
);
