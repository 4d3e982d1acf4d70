import { EVOLUTION_DEFAULTS, evolutionWork } from "../global/l-shade/evolution.ts";
import { wholeEvolution } from "../global/l-shade/parts.ts";
import type { NumberOption } from "../options.ts";
import { recipe } from "./recipe.ts";

const OPTIONS = {
  population: {
    type: "integer",
    description:
      "N_init, the members at the start. By default 18·D, or the square root of the budget if that is less. It is cut to what fits in 2.4 MB.",
    default: EVOLUTION_DEFAULTS.population,
    minimum: 4,
    maximum: 4000,
  },
  historySize: {
    type: "integer",
    description: "H, the number of generations whose successful F and CR are remembered.",
    default: EVOLUTION_DEFAULTS.historySize,
    minimum: 1,
    maximum: 1000,
  },
  eliteShare: {
    type: "number",
    description: "p: each trial moves towards one of this share of the best members.",
    default: EVOLUTION_DEFAULTS.eliteShare,
    minimum: 0,
    maximum: 1,
  },
  archiveRate: {
    type: "number",
    description: "r_arc: the replaced parents that are kept to take differences from, for each member.",
    default: EVOLUTION_DEFAULTS.archiveRate,
    minimum: 0,
    maximum: 10,
  },
} as const satisfies Record<string, NumberOption>;

export const lShade = recipe({
  summary: "L-SHADE, adaptive differential evolution: for rugged problems whose variables interact little.",
  options: OPTIONS,
  firstPhase: "l-shade",
  overhead: ({ dimension }) => 100 + evolutionWork(dimension),
  parts: [wholeEvolution],
});
