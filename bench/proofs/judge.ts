import { readCheckpoint } from "../../src/run/checkpoint.ts";
import type { Result, Run } from "../../src/run/index.ts";
import type { Entry } from "../problems/entry.ts";

export interface Judgement {
  solved: boolean;
  proven: boolean;
  /** It claimed what the known point refutes, or had to withdraw a claim. */
  falseClaim: boolean;
  wrongYetConverged: boolean;
}

/** Whether a feasible point has made the run withdraw a proof. */
export function wasRefuted(run: Run): boolean {
  return readCheckpoint(run.save()).ledger.proof.refuted;
}

export function judge({ problem, optimum, tolerance }: Entry, run: Run, { best, bound, verdict }: Result): Judgement {
  const excess = (value: number): number => ((problem.sense === "maximize" ? -1 : 1) * (value - optimum)) / tolerance;
  const solved = best.feasible && excess(best.value) <= 1;
  const falseClaim =
    wasRefuted(run) ||
    verdict === "infeasible" ||
    verdict === "unbounded" ||
    (bound !== null && excess(bound) > 1) ||
    (verdict === "optimal" && !(best.feasible && excess(best.value) <= 2));
  return {
    solved,
    proven: solved && verdict === "optimal",
    falseClaim,
    wrongYetConverged: !solved && verdict === "converged",
  };
}
