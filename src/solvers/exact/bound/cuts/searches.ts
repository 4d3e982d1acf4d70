// The searches for planes that tie several nodes together, and which of their finds are worth a row.
import { newCut, type Recipe } from "../basis.ts";
import type { Bounds } from "../box.ts";
import { fractionalIntegers } from "../branching.ts";
import type { Formulation } from "../formulation.ts";
import { violationOfFixed } from "../plane.ts";
import { findRoundingCuts } from "./aggregation.ts";
import { findOddCycles } from "./cycles.ts";
import { findImpliedBounds } from "./implied-bounds.ts";
import { createTrial, paysOff, type Trial } from "./trial.ts";

/** After this many searches in a row without a find, the model is taken to have none of that kind. */
const MOST_MISSES = 50;
const CYCLE_WORK_PER_FACTOR = 5000;
const ROUNDING_WORK = 3e6;
/** Each search begins this many places after the last, so that one that runs out of work is not always cut off alike. */
const STRIDE = 37;
const LEAST_DEPTH = 1e-4;
/** The numbers that the pool may hold. */
const POOL_ROOM = 20_000;

/** What the searches remember. */
export interface Searching {
  count: number;
  /** For each search, how many times in a row it was made in vain. */
  misses: number[];
  /** Rounding cuts are dear to find, so the latest are kept, to be tried again in other regions. */
  pool: Recipe[];
  trial: Trial;
}

export interface Occasion {
  readonly formulation: Formulation;
  readonly searching: Searching;
  /** The planes must hold within these bounds. */
  readonly root: Bounds;
  readonly isRoot: boolean;
  /** The bound that would close the region. */
  readonly enough: number;
}

interface Search {
  /** What it needs: errors that planes of single nodes cannot mend; or fractional integers, perhaps only on trial. */
  readonly when: "stuck" | "fractional" | "onTrial";
  /** The most rows that it may add at once. */
  readonly most: number;
  find(occasion: Occasion, fractional: readonly number[], first: number): Recipe[];
}

const SEARCHES: readonly Search[] = [
  {
    when: "fractional",
    most: 100,
    find: ({ formulation, root }, fractional) => findImpliedBounds(formulation, root, fractional),
  },
  {
    when: "fractional",
    most: 20,
    find: ({ formulation: { box, relaxation }, searching }) =>
      searching.pool.filter((cut) => {
        box.work += 10 + 2 * cut.at.length;
        return violationOfFixed(cut, relaxation.values) > LEAST_DEPTH;
      }),
  },
  {
    when: "stuck",
    most: 200,
    find: ({ formulation: { box, relaxation, products } }, _, first) =>
      findOddCycles(box, products, relaxation.values, first, CYCLE_WORK_PER_FACTOR * products.length),
  },
  {
    when: "stuck",
    most: 20,
    find: ({ formulation: { relaxation } }) => relaxation.estimators.rowProducts.find(relaxation.values),
  },
  {
    when: "onTrial",
    most: 50,
    find: ({ formulation, root }, _, first) => findRoundingCuts(formulation, root, first, ROUNDING_WORK),
  },
];

export function createSearching(): Searching {
  return { count: 0, misses: SEARCHES.map(() => 0), pool: [], trial: createTrial() };
}

/** For a scout, which makes no trial of its own. */
export function copySearching({ count, misses, pool, trial }: Searching): Searching {
  return { count, misses: [...misses], pool, trial: { ...trial, stage: "over" } };
}

function addDeepest({ relaxation }: Formulation, found: readonly Recipe[], most: number): Recipe[] {
  const { estimators } = relaxation;
  return found
    .map((recipe) => ({ recipe, depth: estimators.write(recipe) ? relaxation.depthOfPlane() : 0 }))
    .sort((a, b) => b.depth - a.depth)
    .filter(({ depth }) => depth > LEAST_DEPTH)
    .slice(0, most)
    .flatMap(({ recipe }) => (estimators.write(recipe) && relaxation.addCut(newCut(recipe)) ? recipe : []));
}

function addToPool(searching: Searching, cuts: readonly Recipe[]): void {
  let room = POOL_ROOM;
  searching.pool = [...cuts, ...searching.pool].filter(({ at }) => {
    room -= at.length;
    return room >= 0;
  });
}

/** Adds the deepest planes that the searches find, and returns their number. Below the root, the first finder will do. */
export function addJointPlanes(occasion: Occasion, isStuck: boolean): number {
  const { formulation, searching, isRoot, enough } = occasion;
  const { misses, trial } = searching;
  const fractional = trial.stage === "on" || paysOff(trial, enough) ? fractionalIntegers(formulation) : [];
  const isFractional = fractional.length > 0;
  const isMet = { stuck: isStuck, fractional: isFractional, onTrial: isFractional && trial.stage === "on" };
  if (isFractional) formulation.relaxation.readSums();
  const first = STRIDE * searching.count++;
  let count = 0;
  for (const [k, { when, most, find }] of SEARCHES.entries()) {
    if (!isMet[when] || misses[k] > MOST_MISSES || (count > 0 && !isRoot)) continue;
    const added = addDeepest(formulation, find(occasion, fractional, first), most);
    if (when === "onTrial") addToPool(searching, added);
    misses[k] = added.length > 0 ? 0 : misses[k] + 1;
    count += added.length;
  }
  return count;
}
