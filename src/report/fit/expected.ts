// Puts the expected one of a fit's equivalent points into the ledger that is reported.
import { type Fit, isFollowable } from "../../model/fit/fit.ts";
import type { Coordinates } from "../../run/coordinates.ts";
import type { Best, Ledger } from "../../run/ledger.ts";
import { isClearlyBetter, type Minimum } from "../../solvers/minimum.ts";
import { expectedPoint } from "./equivalents.ts";

/** The loss may differ by this share at an equivalent point: a phase at a Unix time is good to only seven digits. */
const SAME_LOSS = 1e-5;

/** The run's own evaluator has the last word, and the constraints must not mind the change. */
function expectedBest(coordinates: Coordinates, fit: Fit, best: Best, minima: readonly Minimum[]): Best {
  const { problem, space } = coordinates;
  const found = Float64Array.from(coordinates.toProblem(best.x));
  const rivals = minima
    .filter((minimum) => !isClearlyBetter(space, best, minimum))
    .map(({ x }) => Float64Array.from(coordinates.toProblem(x)));
  const { point, slack } = expectedPoint(problem, fit, found, best.value, rivals);
  if (point === found) return best;
  const x = coordinates.toSpace(point);
  const [values, constraints] = [new Float64Array(1), best.constraints.slice()];
  problem.evaluator?.evaluate(Float64Array.from(coordinates.toProblem(x)), 1, values, constraints);
  const isKept = (c: number, j: number): boolean =>
    c === best.constraints[j] || (!space.constraints[j].equality && Math.max(c, best.constraints[j]) < 0);
  const isSame = Math.abs(values[0] - best.value) <= SAME_LOSS * best.value + slack && constraints.every(isKept);
  return isSame ? { ...best, x, value: values[0], constraints } : best;
}

/** The ledger as it is reported: with the expected point as its best, and with equivalent minima as one. */
export function withExpectedPoint(coordinates: Coordinates, ledger: Ledger): Ledger {
  const { problem, space } = coordinates;
  const found = ledger.best;
  if (!problem.fit || found?.infeasibility !== 0 || !isFollowable(problem.fit)) return ledger;
  const best = expectedBest(coordinates, problem.fit, found, ledger.minima.points);
  const { x, value } = best;
  const points: Minimum[] = [];
  for (const minimum of ledger.minima.points) {
    const twin = points.at(-1);
    if (twin && !isClearlyBetter(space, twin, minimum)) twin.hits += minimum.hits;
    else points.push({ ...minimum });
  }
  if (points[0] && !isClearlyBetter(space, found, points[0])) Object.assign(points[0], { x, value });
  const rows = ledger.trace.rows.map((row) =>
    row.feasible && row.value <= Math.max(value, found.value) ? { ...row, value } : row,
  );
  return {
    ...ledger,
    best,
    prices: ledger.prices && best !== found ? { ...ledger.prices, x } : ledger.prices,
    minima: { ...ledger.minima, points },
    archive: ledger.archive.filter((member) => member.value >= value || member.violation > 0),
    trace: { ...ledger.trace, rows },
  };
}
