// The best well-separated points that were evaluated, minima or not. The caller gets them, and may start a run from them.
import type { Batch } from "../solvers/batch.ts";
import { beats, type Candidate } from "../solvers/candidate.ts";
import { areNear, type Space } from "../solvers/space.ts";
import { RUN_LIMITS } from "./limits.ts";

/** Points closer than this share of each variable's size are one member, and only the better is kept. */
const SEPARATION = 0.05;

export interface Member extends Candidate {
  /** The largest absolute violation. */
  violation: number;
}

export function isSeparate(space: Space, x: Float64Array, points: Float64Array, row = 0): boolean {
  return !areNear(space, SEPARATION, x, points, row);
}

/** Offers point k of the batch to an archive that is sorted best first. */
export function offerToArchive(archive: Member[], space: Space, batch: Batch, k: number, violation: number): void {
  const value = batch.values[k];
  const infeasibility = batch.infeasibilities[k];
  const last = archive[RUN_LIMITS.archiveSize - 1];
  if (last && !beats(value, infeasibility, last.value, last.infeasibility)) return;
  const { dimension } = space;
  const row = k * dimension;
  let at = 0;
  while (at < archive.length && isSeparate(space, archive[at].x, batch.points, row)) at++;
  if (at < archive.length) {
    if (!beats(value, infeasibility, archive[at].value, archive[at].infeasibility)) return;
  } else if (last) at--;
  else archive.push({ x: new Float64Array(dimension), value, infeasibility, violation });

  const member = archive[at];
  for (let i = 0; i < dimension; i++) member.x[i] = batch.points[row + i];
  member.value = value;
  member.infeasibility = infeasibility;
  member.violation = violation;
  for (; at > 0 && beats(value, infeasibility, archive[at - 1].value, archive[at - 1].infeasibility); at--) {
    archive[at] = archive[at - 1];
  }
  archive[at] = member;
  // A member that has moved may have come close to a worse one.
  for (let worse = archive.length - 1; worse > at; worse--) {
    if (!isSeparate(space, archive[worse].x, member.x)) archive.splice(worse, 1);
  }
}
