import { MAPPING_OPTIONS } from "../../global/mvmo/options.ts";
import type { OptionSpecs, OptionValues } from "../../options.ts";

export const PAPER_OPTIONS = {
  population: {
    type: "integer",
    description: "N, the number of starts of the interior-point method. By default 15·D.",
    default: null,
    minimum: 1,
    maximum: 100_000,
  },
  archiveSize: {
    type: "integer",
    description: "The number of best points that are kept.",
    default: 15,
    minimum: 2,
    maximum: 150,
  },
  ...MAPPING_OPTIONS,
  ipmShare: {
    type: "number",
    description: "The share of the budget that is spread evenly over the starts of the interior-point method.",
    default: 0.5,
    minimum: 0,
    maximum: 1,
  },
  ogmShare: {
    type: "number",
    description: "The share of the budget for the opposite gradient method. MVMO has the rest.",
    default: 0.05,
    minimum: 0,
    maximum: 1,
  },
  t0: {
    type: "number",
    description: "The first t in t·F + φ. A small one pulls every start to the centre of the box.",
    default: 1,
    minimum: 1e-30,
    maximum: 1e30,
  },
  mu: {
    type: "number",
    description: "The factor by which t grows after each inner minimisation.",
    default: 10,
    minimum: 1.1,
    maximum: 1e6,
  },
  epsilon: {
    type: "number",
    description: "A start ends once D/t is at most this.",
    default: 1e-8,
    minimum: 1e-30,
    maximum: 1e30,
  },
} as const satisfies OptionSpecs;

export type PaperOptions = OptionValues<typeof PAPER_OPTIONS>;
