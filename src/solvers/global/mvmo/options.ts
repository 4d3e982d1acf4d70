import type { NumberOption } from "../../options.ts";
import { SWARM_DEFAULTS } from "./swarm.ts";

/** Table 1's settings of the mapping, with its values. */
export const MAPPING_OPTIONS = {
  initialScaling: {
    type: "number",
    description: "The scaling factor f_s* at the start. Larger values keep a redrawn coordinate nearer the mean.",
    default: SWARM_DEFAULTS.initialScaling,
    minimum: 0.01,
    maximum: 1000,
  },
  finalScaling: {
    type: "number",
    description: "The scaling factor f_s* at the end.",
    default: SWARM_DEFAULTS.finalScaling,
    minimum: 0.01,
    maximum: 1000,
  },
  initialShape: {
    type: "number",
    description: "The first value of d_i, the second shape of the mapping.",
    default: SWARM_DEFAULTS.initialShape,
    minimum: 0.01,
    maximum: 1000,
  },
  shapeStep: {
    type: "number",
    description: "Δd0: the mean relative step by which d_i follows the first shape.",
    default: SWARM_DEFAULTS.shapeStep,
    minimum: 0,
    maximum: 1,
  },
} as const satisfies Record<string, NumberOption>;

export const SWARM_OPTIONS = {
  population: {
    type: "integer",
    description:
      "N, the number of particles. By default 15·D, or fewer on a small budget. It is cut to what fits in 2.4 MB.",
    default: SWARM_DEFAULTS.population,
    minimum: 1,
    maximum: 4000,
  },
  archiveSize: {
    type: "integer",
    description: "The number of best points that each particle keeps, and takes its mean and variance from.",
    default: SWARM_DEFAULTS.archiveSize,
    minimum: 2,
    maximum: 50,
  },
  ...MAPPING_OPTIONS,
} as const satisfies Record<string, NumberOption>;
