import { bayesianSearch } from "../bayesian/search.ts";
import { enumeration } from "../exact/enumeration.ts";
import { annealing } from "../global/annealing/part.ts";
import { shortEvolutions } from "../global/l-shade/parts.ts";
import { shortSwarms } from "../global/mvmo/parts.ts";
import {
  cmaParts,
  IPM_PARTS,
  NOISY_PARTS,
  OGM_PARTS,
  PROOF_OPTIONS,
  PROOF_PARTS,
  portfolioOverhead,
} from "./ipog-mvmo.ts";
import { recipe } from "./recipe.ts";

export const auto = recipe({
  summary: "The parts of ipog-mvmo, and L-SHADE beside them: a second opinion on a hard problem.",
  options: PROOF_OPTIONS,
  firstPhase: "ipm",
  overhead: portfolioOverhead,
  parts: [
    ...PROOF_PARTS,
    enumeration,
    bayesianSearch,
    ...IPM_PARTS,
    ...OGM_PARTS,
    annealing,
    ...cmaParts("cma-es"),
    shortEvolutions,
    shortSwarms,
  ],
  noisyParts: NOISY_PARTS,
});
