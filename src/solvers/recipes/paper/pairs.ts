// The opposite gradient method (Algorithms 3 and 4): between two points whose slopes along a coordinate differ in sign,
// that slope has a zero, so each point jumps towards it.
import type { Batch } from "../../batch.ts";
import { type Candidate, compareScores, copyCandidate, isBetter } from "../../candidate.ts";
import type { Context, Solver } from "../../solver.ts";
import { jumpWeight, type Member, oppositePair, printedJump } from "./jumps.ts";

export interface Ogm {
  /** The method ends when the clock reads this, at the latest. */
  until: number;
  /** Best first. */
  members: Member[];
  from: number;
  /** The next coordinate. */
  coordinate: number;
}

/** A parent with one coordinate replaced. */
interface Child {
  parent: Member;
  coordinate: number;
  to: number;
}

export function startOgm(context: Context, members: readonly Candidate[], until: number): Ogm {
  const copies = members.map((member) => ({ ...copyCandidate(member), gradient: null })).sort(compareScores);
  return { until, members: copies, from: context.spent, coordinate: 0 };
}

function lacksGradient({ gradient, value }: Member): boolean {
  return gradient === null && Number.isFinite(value);
}

export const ogm: Solver<Ogm> = {
  ask(state: Ogm, context: Context, batch: Batch): boolean {
    const { members } = state;
    const { dimension, box } = context.space;
    if (members.length < 2 || context.spent >= state.until) return false;
    const member = members.find(lacksGradient);
    if (member) {
      batch.askDerivatives("ogm", member.x, member.value, box.width);
      return true;
    }
    const children = nextChildren(state, context);
    if (children.length === 0) return false;
    const points = batch.askValues("ogm", children.length);
    for (const [k, { parent, coordinate, to }] of children.entries()) {
      points.set(parent.x, k * dimension);
      points[k * dimension + coordinate] = to;
    }
    context.spend(children.length * (200 + 4 * dimension + 20 * members.length));
    return true;
  },

  tell({ members }: Ogm, _context: Context, batch: Batch): void {
    if (batch.kind === "derivatives") {
      members[members.findIndex(lacksGradient)].gradient = batch.derivatives.gradient.slice();
      return;
    }
    // A child replaces the worst member.
    for (let k = 0; k < batch.count; k++) {
      const child = { ...batch.candidate(k), gradient: null };
      if (isBetter(child, members[members.length - 1])) members[members.length - 1] = child;
      members.sort(compareScores);
    }
  },
};

/** The children of the next coordinate that has any inside the box. */
function nextChildren(state: Ogm, { space, spent }: Context): Child[] {
  const { dimension, lower, upper } = space;
  const weight = jumpWeight((spent - state.from) / (state.until - state.from));
  for (let tried = 0; tried < dimension; tried++) {
    const coordinate = state.coordinate;
    state.coordinate = (coordinate + 1) % dimension;
    const pair = oppositePair(state.members, coordinate);
    if (!pair) continue;
    const children = printedJump(pair, coordinate, weight)
      .map((to, k) => ({ parent: k === 0 ? pair.rising : pair.falling, coordinate, to }))
      .filter(({ to }) => to >= lower[coordinate] && to <= upper[coordinate]);
    if (children.length > 0) return children;
  }
  return [];
}
