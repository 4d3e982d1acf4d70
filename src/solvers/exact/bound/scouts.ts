// A scout is a small tree that proves nothing and only looks for points. Until one is feasible it dives at random;
// after that it holds most integers at their best values, and searches the rest (a large neighbourhood search).
import type { Random } from "../../../math/random.ts";
import { copyBasis } from "./basis.ts";
import { copySearching } from "./cuts/searches.ts";
import type { Formulation } from "./formulation.ts";
import { createFrontier, isExhausted } from "./frontier.ts";
import { argumentsOf } from "./network.ts";
import type { Tree } from "./tree.ts";

const VISITS = 120;
/** A neighbourhood grows by this factor after it was searched to its end, and otherwise shrinks by it. */
const GROWTH = 1.2;
const FIRST_FREE_SHARE = 0.25;
/** A walk always enters a row with this many terms, and a longer one less often. */
const SHORT_ROW = 6;

export interface Scouting {
  tree: Tree | null;
  count: number;
  /** For each kind of neighbourhood, the share of the integers that it leaves free. */
  freeShares: number[];
  work: number;
}

interface Setting {
  formulation: Formulation;
  random: Random;
  best: readonly number[];
  /** The main tree's latest solution. */
  relaxed: Float64Array;
  share: number;
}

/** Zeros stay free, so that what is taken from one place of an assignment can go to any other. */
function someNonzeros({ formulation, random, best, share }: Setting): number[] {
  return formulation.integers.filter((i) => best[i] !== 0 && random.uniform() > share);
}

/** Those on which the relaxation agrees with the best point (Danna, Rothberg and Le Pape, 2005), or nearly all of them. */
function agreed({ formulation, random, best, relaxed, share }: Setting): number[] {
  return formulation.integers.filter(
    (i) => random.uniform() > (Math.abs(relaxed[i] - best[i]) < 0.1 ? share / 2 : 3 * share),
  );
}

/** All but those that a walk through the graph meets first, from a random integer and by short rows sooner than long. */
function distant({ formulation: { box, integers }, random, share }: Setting): number[] {
  const { view, users } = box.network;
  const held = new Set(integers);
  const queue = [integers[random.below(integers.length)]];
  const isSeen = new Uint8Array(view.size);
  for (let at = 0; at < queue.length && held.size > (1 - share) * integers.length; at++) {
    const node = queue[at];
    if (isSeen[node]) continue;
    isSeen[node] = 1;
    held.delete(node);
    for (const next of [
      ...argumentsOf(view, node),
      ...users.indices.subarray(users.starts[node], users.starts[node + 1]),
    ]) {
      if (random.uniform() * argumentsOf(view, next).length < SHORT_ROW) queue.push(next);
    }
  }
  return [...held];
}

const NEIGHBOURHOODS = [someNonzeros, distant, agreed];

export function createScouting(): Scouting {
  return { tree: null, count: 0, freeShares: NEIGHBOURHOODS.map(() => FIRST_FREE_SHARE), work: 0 };
}

/** The scout that is under way, or else a new one from the main tree's root. `best` is null while nothing is feasible. */
export function scoutOf(
  scouting: Scouting,
  main: Tree,
  setting: Omit<Setting, "share" | "best">,
  best: () => number[] | null,
): Tree {
  const { tree, freeShares } = scouting;
  if (tree && tree.visits < VISITS && !isExhausted(tree.frontier)) return tree;
  const last = scouting.count++ % NEIGHBOURHOODS.length;
  const point = best();
  if (tree && tree.mode === "neighbourhood") {
    freeShares[last] = Math.min(1, freeShares[last] * (isExhausted(tree.frontier) ? GROWTH : 1 / GROWTH));
  }
  const kind = scouting.count % NEIGHBOURHOODS.length;
  const { box, integers } = setting.formulation;
  const held = point ? NEIGHBOURHOODS[kind]({ ...setting, best: point, share: freeShares[kind] }) : [];
  box.work += 300 * (box.network.view.size + integers.length);
  scouting.tree = {
    ...main,
    mode: point ? "neighbourhood" : "dive",
    frontier: createFrontier(new Float64Array(point ? held.flatMap((i) => [i, point[i], point[i]]) : [])),
    basis: copyBasis(main.basis),
    searching: copySearching(main.searching),
    visits: 0,
    work: { all: 0, tightening: 0, trials: 0 },
  };
  return scouting.tree;
}
