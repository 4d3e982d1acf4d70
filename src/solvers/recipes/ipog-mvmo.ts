import { bayesianSearch } from "../bayesian/search.ts";
import { branchAndBound } from "../exact/bound/part.ts";
import { enumeration } from "../exact/enumeration.ts";
import { linearSolver } from "../exact/linear/part.ts";
import { firstFitRestarts, laterFitRestarts } from "../fit/restarts.ts";
import { annealing } from "../global/annealing/part.ts";
import { narrowSearches, suitsCma, wideSearches } from "../global/cma-es/parts.ts";
import { prefersScreening, screenedSearches } from "../global/cma-es/screening.ts";
import { cmaWork } from "../global/cma-es/search.ts";
import { SWARM_OPTIONS } from "../global/mvmo/options.ts";
import { shortSwarms } from "../global/mvmo/parts.ts";
import { swarmOverhead } from "../global/mvmo/swarm.ts";
import { coordinateSweeps, curvatureSweeps, testedSweeps } from "../global/ogm/sweeps.ts";
import { blackBoxDescents, constrainedDescents, descentsFromStarts, formulaDescents } from "../local/descents.ts";
import { briefPolish, leastViolation, polish } from "../local/finishing.ts";
import { minimumChecks } from "../local/minimum-checks.ts";
import { confirmingDescents, isScarce, modelDescents, prefersModels } from "../local/trust-region/parts.ts";
import { walks } from "../local/walks.ts";
import { averagingSearch } from "../noise/averaging.ts";
import { repeatsOfRecommendation } from "../noise/final-repeats.ts";
import type { OptionSpecs, OptionValues } from "../options.ts";
import { type Part, when } from "../schedule/part.ts";
import type { Context } from "../solver.ts";
import type { Space } from "../space.ts";
import { recipe, withDescents } from "./recipe.ts";

export const PROOF_OPTIONS = {
  prove: { type: "boolean", description: "Solve linear models exactly, and bound the others.", default: true },
} as const satisfies OptionSpecs;

const OPTIONS = {
  ipm: { type: "boolean", description: "Use the interior-point method, for its starts and the polish.", default: true },
  ogm: { type: "boolean", description: "Use the opposite gradient method.", default: true },
  ...SWARM_OPTIONS,
  ...PROOF_OPTIONS,
} as const satisfies OptionSpecs;

/** The first part where the run meets the condition, and otherwise the second. */
function either(condition: (context: Context) => boolean, first: Part, second: Part): Part[] {
  return [when((_, context) => condition(context), first), when((_, context) => !condition(context), second)];
}

/** The part, unless descents on quadratic models take the place of those by differences. */
const onGradients = (part: Part): Part => when((_, context) => !prefersModels(context), part);

export const IPM_PARTS: readonly Part[] = [
  onGradients(descentsFromStarts),
  firstFitRestarts,
  ...either(isScarce, briefPolish, polish),
  leastViolation,
  minimumChecks,
  constrainedDescents,
  laterFitRestarts,
  formulaDescents,
  ...either(prefersModels, modelDescents, blackBoxDescents),
  onGradients(confirmingDescents),
  walks,
];
export const OGM_PARTS: readonly Part[] = [
  ...either(prefersScreening, testedSweeps, coordinateSweeps),
  curvatureSweeps,
];

export function cmaParts(phase: string): Part[] {
  return [...either(prefersScreening, screenedSearches(phase), wideSearches(phase)), narrowSearches(phase)];
}

/** The parts that `prove: false` turns off. */
export const PROOF_PARTS: readonly Part[] = [linearSolver, branchAndBound].map((part: Part) =>
  when<unknown, OptionValues<typeof PROOF_OPTIONS>>(({ prove }) => prove, part),
);

export const NOISY_PARTS: readonly Part[] = [bayesianSearch, averagingSearch, repeatsOfRecommendation];

export function portfolioOverhead(space: Space): number {
  const cma = suitsCma(space) ? 600 + 20 * space.dimension + cmaWork(space.dimension) : 0;
  return withDescents(space, Math.max(cma, swarmOverhead(space)));
}

type Options = OptionValues<typeof OPTIONS>;

export const ipogMvmo = recipe({
  summary: "Interior-point descents, the opposite gradient method, then mean-variance mapping with restarts.",
  options: OPTIONS,
  firstPhase: "ipm",
  overhead: portfolioOverhead,
  parts: [
    ...PROOF_PARTS,
    enumeration,
    bayesianSearch,
    ...IPM_PARTS.map((part) => when<unknown, Options>(({ ipm }) => ipm, part)),
    ...OGM_PARTS.map((part) => when<unknown, Options>(({ ogm }) => ogm, part)),
    annealing,
    ...cmaParts("mvmo"),
    shortSwarms,
  ],
  noisyParts: NOISY_PARTS,
});
