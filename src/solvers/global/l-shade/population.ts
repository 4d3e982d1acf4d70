// L-SHADE's members, and the archive of parents that they replaced.
import type { Random } from "../../../math/random.ts";
import { rankScores } from "../../ranking.ts";

export interface Population {
  dimension: number;
  /** N */
  size: number;
  /** The members that have been evaluated: all of them, after the first generation. */
  filled: number;
  points: Float64Array;
  values: Float64Array;
  infeasibilities: Float64Array;
  /** The members, best first as of the start of the generation. */
  order: number[];
  archive: Float64Array;
  archived: number;
  /** r^arc: the archive holds this many points for each member. */
  archiveRate: number;
}

export function createPopulation(dimension: number, size: number, archiveRate: number): Population {
  return {
    dimension,
    size,
    filled: 0,
    points: new Float64Array(size * dimension),
    values: new Float64Array(size),
    infeasibilities: new Float64Array(size),
    order: [],
    archive: new Float64Array(Math.round(archiveRate * size) * dimension),
    archived: 0,
    archiveRate,
  };
}

/** Sets member p to the point that begins at `row` of `from`. */
export function setMember(
  { dimension, points, values, infeasibilities }: Population,
  p: number,
  from: Float64Array,
  row: number,
  value: number,
  infeasibility: number,
): void {
  for (let i = 0; i < dimension; i++) points[p * dimension + i] = from[row + i];
  values[p] = value;
  infeasibilities[p] = infeasibility;
}

/** Copies member p to the archive, in place of a random point if that is full. */
export function archiveMember(population: Population, p: number, random: Random): void {
  const { dimension, size, points, archive, archiveRate } = population;
  const room = Math.round(archiveRate * size);
  if (room === 0) return;
  const slot = population.archived < room ? population.archived++ : random.below(room);
  for (let i = 0; i < dimension; i++) archive[slot * dimension + i] = points[p * dimension + i];
}

/** Drops the worst members until `size` are left, cuts the archive to match, and ranks the rest. */
export function shrinkAndRank(population: Population, size: number): void {
  const { dimension, points, values, infeasibilities, archiveRate } = population;
  const order = rankScores(values, infeasibilities, population.size);
  while (order.length > size) {
    const last = order.length - 1;
    const worst = order[last];
    setMember(population, worst, points, last * dimension, values[last], infeasibilities[last]);
    order[order.indexOf(last)] = worst;
    order.pop();
  }
  population.order = order;
  population.size = population.filled = order.length;
  population.archived = Math.min(population.archived, Math.round(archiveRate * order.length));
}
