// The integers that a dive relaxes: those that may have to make up for a hop.
import { logUniform } from "../regions.ts";
import type { Context } from "../solver.ts";
import { suitsNewton } from "./method.ts";
import { type NewtonSystem, newtonSystemOf } from "./newton/system.ts";

/** A small problem's dive relaxes no integer, or else one, this often; otherwise many. */
const RELAX_NONE_SHARE = 0.25;
const RELAX_ONE_SHARE = 0.5;
/** A larger one's relaxes none, or else a random few, this often; otherwise those that constraints link to the hop. */
const SPARSE_NONE_SHARE = 0.25;
const SPARSE_RANDOM_SHARE = 0.25;
/** How many it then relaxes is drawn evenly in the logarithm, between this number and this share. */
const LEAST_RELAXED = 4;
const MOST_RELAXED_SHARE = 0.6;
/** A row links its variables for certain if it has this many. A longer one says less, and is followed less often. */
const SHORT_ROW = 4;
const MOST_PASSES = 8;

/** Spreads from the seeds through the rows that read them, until it has met `count` integers. */
function linkedTo(context: Context, { rowStarts, columns }: NewtonSystem, seeds: number[], count: number): Uint8Array {
  const { space, random } = context;
  const rows = space.constraints.length;
  const isMet = new Uint8Array(space.dimension);
  for (const i of seeds) isMet[i] = 1;
  for (let pass = 0, met = 0; pass < MOST_PASSES && met < count; pass++) {
    const wasMet = isMet.slice();
    for (let k = 0, first = random.below(rows); k < rows && met < count; k++) {
      const from = rowStarts[(first + k) % rows];
      const to = rowStarts[((first + k) % rows) + 1];
      let isLinked = false;
      for (let at = from; at < to && !isLinked; at++) isLinked = wasMet[columns[at]] === 1;
      if (!isLinked || random.uniform() * (to - from) > SHORT_ROW) continue;
      for (let at = from; at < to; at++) {
        met += space.integer[columns[at]] & ~isMet[columns[at]];
        isMet[columns[at]] = 1;
      }
    }
    context.spend(500 + 10 * rows + 2 * columns.length);
  }
  return isMet;
}

/** `home` is where the hop to x began, or null for a fresh start. The integers that a hop moved stay where it put them. */
export function chooseRelaxed(context: Context, home: Float64Array | null, x: Float64Array): number[] {
  const { space, random, translation } = context;
  if (!space.exactDerivatives || !space.integer.includes(1)) return [];
  const all = [...x.keys()].filter((i) => space.integer[i]);
  const unmoved = home ? all.filter((i) => x[i] === home[i]) : [];
  const integers = unmoved.length > 0 ? unmoved : all;
  const draw = random.uniform();
  const system = space.constraints.length > 0 && suitsNewton(context) ? newtonSystemOf(space, translation) : null;
  if (!system) {
    if (draw < RELAX_NONE_SHARE) return [];
    if (draw < RELAX_NONE_SHARE + RELAX_ONE_SHARE) return [integers[random.below(integers.length)]];
    return home ? integers.filter(() => random.uniform() < 0.5) : integers;
  }
  if (draw < SPARSE_NONE_SHARE) return [];
  if (!home) return integers;
  const count = logUniform(random, LEAST_RELAXED, MOST_RELAXED_SHARE * integers.length);
  if (draw < SPARSE_NONE_SHARE + SPARSE_RANDOM_SHARE)
    return integers.filter(() => random.uniform() * integers.length < count);
  const moved = all.filter((i) => x[i] !== home[i]);
  const isMet = linkedTo(context, system, moved.length > 0 ? moved : [all[random.below(all.length)]], count);
  return integers.filter((i) => isMet[i]);
}
