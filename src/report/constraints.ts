// How the best point stands to each constraint text.
import { violationOf } from "../evaluate/violation.ts";
import type { Coordinates } from "../run/coordinates.ts";
import { tolerancesAt } from "../run/feasibility.ts";
import type { Best, Ledger } from "../run/ledger.ts";
import { areInOneBasin } from "../solvers/minimum.ts";

export interface RowReport {
  violation: number;
  active: boolean;
  slack: number | null;
  multiplier: number | null;
}

/** For a family or a two-sided constraint, the numbers are those of its worst row. */
export interface ConstraintReport extends RowReport {
  expression: string;
  label: string;
  at: number[] | null;
}

const NO_MEMBERS: RowReport = { violation: 0, active: false, slack: null, multiplier: null };

export function reportRows(coordinates: Coordinates, { prices }: Ledger, best: Best): RowReport[] {
  const { problem, space } = coordinates;
  const tolerances = tolerancesAt(problem, coordinates.toProblem(best.x));
  const known = prices && best.infeasibility === 0 && areInOneBasin(space, best, { ...best, x: prices.x });
  return space.constraints.map((shape, j) => {
    const c = best.constraints[j];
    const active = shape.equality || c >= -tolerances[j];
    // With c = ±(left - right), raising the right side changes the minimised value by ∓λ.
    // Trials never leave an equality, so nothing is known of what lies across it.
    const multiplier =
      known && !(space.external && shape.equality) ? -shape.sign * problem.sign * prices.multipliers[j] + 0 : null;
    return {
      violation: violationOf(shape, c),
      active,
      slack: shape.equality ? 0 : Math.max(0, -c),
      multiplier: active || best.infeasibility > 0 ? multiplier : 0,
    };
  });
}

/** The worst row is the most violated or, where all hold, the one with the least slack. */
export function reportConstraints({ problem }: Coordinates, rows: readonly RowReport[]): ConstraintReport[] {
  const excess = (row: number): number => rows[row].violation - (rows[row].slack ?? 0);
  return problem.constraintGroups.map(({ text, label, from, count, at }) => {
    if (count === 0) return { expression: text, ...NO_MEMBERS, label, at: null };
    let worst = from;
    for (let row = from + 1; row < from + count; row++) if (excess(row) > excess(worst)) worst = row;
    return { expression: text, ...rows[worst], label, at: at(worst) };
  });
}
