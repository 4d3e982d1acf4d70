// Doubles crowd beside a bound of 0, so a descent may end at 1e-31, where the value is that of 0 to the last bit. The
// caller is given the bound itself.
import { largestViolation, violationOf } from "../evaluate/violation.ts";
import type { Coordinates } from "../run/coordinates.ts";
import type { Ledger } from "../run/ledger.ts";
import { sizeAt } from "../solvers/space.ts";

/** In each variable's size. */
const LANDING_DISTANCE = 1e-12;

/** The ledger as it is reported: its best point is on the bounds that it all but touches, if that changes no value. */
export function withLandedPoint(coordinates: Coordinates, ledger: Ledger): Ledger {
  const { problem, space } = coordinates;
  const { best } = ledger;
  if (!problem.model || best?.infeasibility !== 0) return ledger;
  const x = best.x.map((value, i) => {
    const isNear = (bound: number): boolean => Math.abs(value - bound) <= LANDING_DISTANCE * sizeAt(space, i, value);
    return space.integer[i] ? value : ([space.lower[i], space.upper[i]].find(isNear) ?? value);
  });
  if (x.every((value, i) => value === best.x[i])) return ledger;
  const [values, constraints] = [new Float64Array(1), best.constraints.slice()];
  problem.evaluator?.evaluate(Float64Array.from(coordinates.toProblem(x)), 1, values, constraints);
  const isKept = space.constraints.every(
    (shape, j) => violationOf(shape, constraints[j]) <= violationOf(shape, best.constraints[j]),
  );
  const isSame =
    problem.sign * values[0] === best.value && largestViolation(space.constraints, constraints) === best.violation;
  return isKept && isSame ? { ...ledger, best: { ...best, x, constraints } } : ledger;
}
