// Algorithms 5 and 6: one archive, and every coordinate of each new point drawn from its mapping.
import { log } from "../../../math/elementary.ts";
import type { Batch } from "../../batch.ts";
import { beats, type Candidate, compareScores } from "../../candidate.ts";
import { chaseShape, drawMapped, type MappingSettings, scalingAt } from "../../global/mvmo/mapping.ts";
import type { Context, Solver } from "../../solver.ts";
import type { Space } from "../../space.ts";

export interface ArchiveSettings extends MappingSettings {
  archiveSize: number;
}

export interface ArchiveSearch {
  settings: ArchiveSettings;
  /** Best first. */
  archive: Candidate[];
  /** For each coordinate, in [0, 1]: the mean, -ln(v_i) when it last had a variance (at first v_i = 1), and d_i. */
  means: Float64Array;
  shapes: Float64Array;
  chasers: Float64Array;
  from: number;
}

export const COORDINATE_WORK = 70;

export function startArchiveSearch(context: Context, archive: Candidate[], settings: ArchiveSettings): ArchiveSearch {
  const filled = (value: number): Float64Array => new Float64Array(context.space.dimension).fill(value);
  const chasers = filled(settings.initialShape);
  const search = { settings, archive, means: filled(0.5), shapes: filled(0), chasers, from: context.spent };
  if (archive.length > 0) measureArchive(search, context.space);
  return search;
}

/** Keeps the best `size` points. Returns whether the candidate is one of them. */
export function admit(archive: Candidate[], size: number, candidate: Candidate): boolean {
  if (!Number.isFinite(candidate.value)) return false;
  archive.push(candidate);
  archive.sort(compareScores);
  return archive.length <= size || archive.pop() !== candidate;
}

export const archiveSearch: Solver<ArchiveSearch> = {
  ask({ settings, means, shapes, chasers, from }: ArchiveSearch, context: Context, batch: Batch): boolean {
    const { random, space, spent, budget } = context;
    const { dimension } = space;
    const { lower, width } = space.box;
    // The paper draws one point at a time, which would leave all but one of a caller's machines idle.
    const count = context.batchSize;
    const points = batch.askValues("mvmo", count);
    const scaling = scalingAt(settings, (spent - from) / (budget - from));
    for (let row = 0; row < count * dimension; row += dimension) {
      for (let i = 0; i < dimension; i++) {
        const s = scaling * (1 + random.uniform()) * shapes[i];
        if (s > 0) chasers[i] = chaseShape(chasers[i], s, settings.shapeStep, random.uniform());
        points[row + i] = lower[i] + width[i] * drawMapped(random, means[i], s, s > 0 ? chasers[i] : s);
      }
    }
    context.spend(count * (60 + COORDINATE_WORK * dimension));
    return true;
  },

  tell(search: ArchiveSearch, context: Context, batch: Batch): void {
    const { archive, settings } = search;
    let changed = false;
    for (let k = 0; k < batch.count; k++) {
      const worst = archive.at(settings.archiveSize - 1);
      if (worst && !beats(batch.values[k], batch.infeasibilities[k], worst.value, worst.infeasibility)) continue;
      if (admit(archive, settings.archiveSize, batch.candidate(k))) changed = true;
    }
    if (!changed) return;
    measureArchive(search, context.space);
    context.spend(500 + context.space.dimension * (20 + 4 * archive.length));
  },
};

/** Equations 4, 5 and 8. Offsets from the best point make the variance of equal values exactly 0. */
function measureArchive({ archive, means, shapes }: ArchiveSearch, { dimension, box: { lower, width } }: Space): void {
  for (let i = 0; i < dimension; i++) {
    const origin = archive[0].x[i];
    let sum = 0;
    let squares = 0;
    for (const { x } of archive) {
      const offset = (x[i] - origin) / width[i];
      sum += offset;
      squares += offset * offset;
    }
    const variance = (squares - (sum * sum) / archive.length) / archive.length;
    means[i] = (origin - lower[i]) / width[i] + sum / archive.length;
    if (variance > 0) shapes[i] = -log(variance);
  }
}
