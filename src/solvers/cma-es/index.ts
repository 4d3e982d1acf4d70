import type { NumberOption } from "../options.ts";
import type { Algorithm } from "../solver.ts";
import { descentWork, largestPopulation } from "./descent.ts";
import { defaultPopulation } from "./parameters.ts";
import { createRestarts, type Restarts, restarts } from "./restarts.ts";

const OPTIONS = {
  population: {
    type: "integer",
    description: "λ, the points in a generation before restarts double it. By default 4 + ⌊3 ln D⌋.",
    default: null,
    minimum: 4,
    maximum: 256,
  },
  initialStep: {
    type: "number",
    description: "σ at the start, as a share of each variable's range.",
    default: 0.3,
    minimum: 1e-12,
    maximum: 1,
  },
} as const satisfies Record<string, NumberOption>;

export const cmaEs: Algorithm<Restarts, typeof OPTIONS> = {
  summary: "Active CMA-ES with NBIPOP restarts: for rugged or ill-conditioned problems whose variables interact.",
  options: OPTIONS,
  firstPhase: "cma-es",
  overhead: ({ dimension }, { population }) => 100 + descentWork(dimension, population ?? undefined),
  create({ space: { dimension } }, { population, initialStep }, starts): Restarts {
    const size = Math.min(population ?? defaultPopulation(dimension), largestPopulation(dimension));
    return createRestarts(size, initialStep, starts);
  },
  ...restarts,
};
