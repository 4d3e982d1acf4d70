import { annealing } from "../global/annealing/part.ts";
import { coordinateSweeps } from "../global/ogm/sweeps.ts";
import { repairWork } from "../global/repair/index.ts";
import type { OptionValues } from "../options.ts";
import type { Part } from "../schedule/part.ts";
import type { Space } from "../space.ts";
import { IPM_PARTS, PROOF_OPTIONS, PROOF_PARTS } from "./ipog-mvmo.ts";
import { recipe } from "./recipe.ts";

/** Past this, moving one drawn point onto the equalities costs about as much as a short descent. */
const MOST_REPAIR_WORK = 30_000;
/** The least work beside an evaluation, for each variable and constraint: of a sweep, and of a constrained descent. */
const LEAST_WORK = { unconstrained: 10, constrained: 100 };

/** Whether searches that draw their points at random would only take effort from the descents. */
export function isLargeFormula(space: Space): boolean {
  return space.sparseOnly || (space.exactDerivatives && repairWork(space) > MOST_REPAIR_WORK);
}

/** A tree gets almost nowhere in very many continuous variables, so there it waits for the descents to agree or run out. */
function afterDescents(part: Part): Part {
  return {
    ...part,
    start(context, turn) {
      const { sparseOnly, integer } = context.space;
      return sparseOnly && !turn.closing && !integer.includes(1) ? null : part.start(context, turn);
    },
  };
}

const sweepsWithoutConstraints: Part<unknown, Partial<OptionValues>> = {
  ...coordinateSweeps,
  start: (context, turn) =>
    context.space.constraints.length === 0 && turn.options.ogm !== false
      ? (coordinateSweeps as Part).start(context, turn)
      : null,
};

/** What ipog-mvmo and auto come down to on a large formula. */
export const largeFormulas = recipe({
  summary: "Descents, annealing and proofs.",
  options: PROOF_OPTIONS,
  firstPhase: "ipm",
  overhead: ({ dimension, constraints: { length }, cost }) =>
    cost.value + (dimension + length) * LEAST_WORK[length > 0 ? "constrained" : "unconstrained"],
  parts: [...PROOF_PARTS.map(afterDescents), ...IPM_PARTS, annealing, sweepsWithoutConstraints],
});
