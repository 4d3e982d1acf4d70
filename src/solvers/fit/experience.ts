// What each restart of a fit passes on to the next: the minima found so far, and the sample on which they were found.
import { USUAL_SAMPLE_ROWS } from "../../evaluate/fit/sample.ts";
import { FAST_WAVE_PRICE } from "./aliases.ts";
import type { Bottom } from "./projected-descent.ts";
import type { Survey } from "./survey.ts";

/** Two descents on the sample have ended in one minimum if their losses agree to this share, or so many roundings. */
const SAME_LOSS = { share: 1e-10, roundings: 100 };
/** The pieces of the lowest minimum are no longer drawn anew once so many restarts have done that in vain. */
const ENOUGH_VISITS = { smooth: 2, rugged: 8 };
const REMEMBERED_MINIMA = 12;

/** A minimum of the sample, and the one of the whole table that it leads to. */
interface KnownMinimum extends Bottom {
  finished: Bottom;
  /** The restarts that have ended here. */
  visits: number;
}

export interface Experience {
  sampleRows: number;
  /** The restarts on that sample that have ended, and those of them that ended at another loss than the lowest before. */
  restarts: number;
  strays: number;
  /** In rising order. */
  known: KnownMinimum[];
}

export function noExperience(sampleRows = USUAL_SAMPLE_ROWS): Experience {
  return { sampleRows, restarts: 0, strays: 0, known: [] };
}

export function bottomOf({ x, value, noise, standing }: Bottom): Bottom {
  return { x: x.slice(), value, noise, standing };
}

export function isSameLoss({ value }: Bottom, { value: other, noise }: Bottom): boolean {
  return Math.abs(value - other) <= SAME_LOSS.share * other + SAME_LOSS.roundings * noise;
}

/** The loss, with the price of its fast waves. */
export function costOf({ sample, countFastWaves }: Survey, { x, value }: Bottom): number {
  const degreesOfFreedom = Math.max(1, sample.projection.rows.count - x.length);
  return value * (1 + (FAST_WAVE_PRICE * countFastWaves(x)) / degreesOfFreedom);
}

export function remember(experience: Experience, home: Bottom, finished: Bottom): void {
  if (home.standing !== "settled") return;
  const minima = [...experience.known, { ...bottomOf(home), finished: bottomOf(finished), visits: 1 }];
  experience.known = minima.sort((a, b) => a.value - b.value).slice(0, REMEMBERED_MINIMA);
}

/** Counts a restart's end. Returns the known minimum that stands for it: the same one, or its slower alias. */
export function arrive(experience: Experience, survey: Survey, home: Bottom): KnownMinimum | undefined {
  const { known } = experience;
  const [lowest] = known;
  const isSame = (minimum: Bottom): boolean =>
    isSameLoss(minimum, home) && (survey.table !== null || minimum.x.every((x, i) => x === home.x[i]));
  const isSlowerAlias = (minimum: Bottom): boolean =>
    survey.countFastWaves(minimum.x) < survey.countFastWaves(home.x) &&
    home.value < minimum.value &&
    costOf(survey, minimum) < costOf(survey, home);
  const twin = known.find((minimum) => isSame(minimum) || isSlowerAlias(minimum));
  if (lowest && !isSameLoss(twin ?? home, lowest)) experience.strays++;
  if (twin) twin.visits++;
  return twin;
}

export function isWellTried({ known, strays }: Experience, home: Bottom): boolean {
  const visits = known.reduce((sum, minimum) => sum + (isSameLoss(minimum, home) ? minimum.visits : 0), 0);
  return visits >= ENOUGH_VISITS[strays > 0 ? "rugged" : "smooth"] && isSameLoss(known[0], home);
}
