// The opposite gradient method (Algorithms 3 and 4): between two points whose slopes along a coordinate differ in sign,
// that slope has a zero, so each point jumps towards it.
import type { Batch } from "../batch.ts";
import { type Candidate, compareScores, copyCandidate, isBetter } from "../candidate.ts";
import type { Context, Solver } from "../solver.ts";
import { jumpWeight, type Member, oppositePair, printedJump, secantZero } from "./jumps.ts";

export interface OgmSettings {
  /** The method ends when the clock reads this, at the latest. */
  until: number;
  /**
   * "printed" is the paper's: Equations 1 to 3, a coordinate at a time, and a child replaces the worst member.
   * "secant", the default, jumps to the secant's zero in all coordinates as one batch, and a child replaces its parent,
   * which keeps the members apart. It ends once a sweep improves none of them.
   */
  form?: "printed" | "secant";
}

export interface Ogm {
  settings: OgmSettings;
  /** Best first. */
  members: Member[];
  from: number;
  /** The printed form's next coordinate. */
  coordinate: number;
  /** The index of the member that each point of the open request came from. */
  parents: number[];
  stalled: boolean;
}

/** A parent with one coordinate replaced. */
interface Child {
  parent: Member;
  coordinate: number;
  to: number;
}

export function startOgm(context: Context, members: readonly Candidate[], settings: OgmSettings): Ogm {
  const copies = members.map((member) => ({ ...copyCandidate(member), gradient: null })).sort(compareScores);
  return { settings, members: copies, from: context.spent, coordinate: 0, parents: [], stalled: members.length < 2 };
}

export const ogm: Solver<Ogm> = {
  ask(state: Ogm, context: Context, batch: Batch): boolean {
    const { members, settings } = state;
    if (state.stalled || context.spent >= settings.until) return false;
    const unknown = members.findIndex(({ gradient, value }) => gradient === null && Number.isFinite(value));
    if (unknown >= 0) {
      state.parents = [unknown];
      batch.askDerivatives("ogm", members[unknown].x, members[unknown].value);
      return true;
    }
    const children = settings.form === "printed" ? printedChildren(state, context) : secantChildren(state, context);
    if (children.length === 0) return false;
    const { dimension } = context.space;
    const points = batch.askValues("ogm", children.length);
    for (const [k, { parent, coordinate, to }] of children.entries()) {
      points.set(parent.x, k * dimension);
      points[k * dimension + coordinate] = to;
    }
    state.parents = children.map(({ parent }) => members.indexOf(parent));
    context.spend(children.length * (200 + 4 * dimension + 20 * members.length));
    return true;
  },

  tell(state: Ogm, _context: Context, batch: Batch): void {
    const { members, parents } = state;
    if (batch.kind === "derivatives") {
      members[parents[0]].gradient = batch.derivatives.gradient.slice();
      return;
    }
    const printed = state.settings.form === "printed";
    state.stalled = !printed;
    for (const [k, parent] of parents.entries()) {
      const child = { ...batch.candidate(k), gradient: null };
      const rival = printed ? members.length - 1 : parent;
      if (!isBetter(child, members[rival])) continue;
      members[rival] = child;
      state.stalled = false;
      if (printed) members.sort(compareScores);
    }
    members.sort(compareScores);
  },
};

/** The children of the next coordinate that has any inside the box. */
function printedChildren(state: Ogm, { space, spent }: Context): Child[] {
  const { dimension, lower, upper } = space;
  const weight = jumpWeight((spent - state.from) / (state.settings.until - state.from));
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

function secantChildren({ members }: Ogm, { space }: Context): Child[] {
  const children: Child[] = [];
  for (let coordinate = 0; coordinate < space.dimension; coordinate++) {
    const pair = oppositePair(members, coordinate);
    if (!pair) continue;
    const zero = secantZero(pair, coordinate);
    const to = space.integer[coordinate] ? Math.round(zero) : zero;
    for (const parent of [pair.rising, pair.falling]) {
      if (to !== parent.x[coordinate]) children.push({ parent, coordinate, to });
    }
  }
  return children;
}
