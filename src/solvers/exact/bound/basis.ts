// What one relaxation hands to the next: which planes it had, and where each variable stood.
import { Place } from "../simplex/program.ts";

/** A plane is an estimate of one node, an inequality that holds for the whole problem, or a row times a factor. */
export const Family = { estimate: 0, fixed: 1, rowProduct: 2 } as const;

/** How to make a plane. It names no bounds, so it gives a valid plane, and a like one, in any box. */
export interface Recipe {
  family: number;
  /** The node that is estimated; for a row product, the number of its pair. */
  node: number;
  /** 1 for a plane under the node, and -1 for one over it. */
  side: number;
  /** The family's own numbers. For an estimate: where it is to be closest, or the number of a product's corner. */
  at: number[];
}

export interface Cut extends Recipe {
  place: number;
  /** The solutions in a row at which it was slack. */
  idle: number;
}

export interface Basis {
  /** Of the columns, and of the rows of sums. */
  places: Int8Array;
  cuts: Cut[];
}

/** A basis with only the cuts that bind, in few bytes, since every open region may hold one. */
export interface PackedBasis {
  places: Int8Array;
  cuts: Float64Array;
}

export function newCut({ family, node, side, at }: Recipe): Cut {
  return { family, node, side, at, place: Place.basic, idle: 0 };
}

export function copyBasis({ places, cuts }: Basis): Basis {
  return { places: places.slice(), cuts: cuts.map((cut) => ({ ...cut })) };
}

export function packBasis({ places, cuts }: Basis): PackedBasis {
  const numbers: number[] = [];
  for (const { family, node, side, at, place, idle } of cuts) {
    if (idle === 0) numbers.push(family, node, side, place, at.length, ...at);
  }
  return { places: places.slice(), cuts: new Float64Array(numbers) };
}

export function unpackBasis(packed: PackedBasis): Basis {
  const numbers = packed.cuts;
  const cuts: Cut[] = [];
  for (let k = 0; k < numbers.length; ) {
    // Whole numbers stay so for the JavaScript engine, which indexes far faster by them.
    const [family, node, side, place] = [numbers[k] | 0, numbers[k + 1] | 0, numbers[k + 2] | 0, numbers[k + 3] | 0];
    const end = k + 5 + numbers[k + 4];
    const at: number[] = [];
    for (k += 5; k < end; k++) at.push(numbers[k]);
    cuts.push({ family, node, side, at, place, idle: 0 });
  }
  return { places: packed.places.slice(), cuts };
}
