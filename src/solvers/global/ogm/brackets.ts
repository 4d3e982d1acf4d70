// Three points on a line whose two slopes differ in sign: the opposite gradients of one direction, from values alone.

export interface Sample {
  at: number;
  /** What is minimised along the line; Infinity where the point is of no use. */
  height: number;
}

export interface Bracket {
  line: number;
  left: Sample;
  /** No higher than either side. */
  middle: Sample;
  right: Sample;
}

/** A side this many times as long as the other is not being narrowed. */
const LOPSIDED = 8;
/** How far a parabola may overstate a bracket's bottom, as a share of the rise of its lower side. */
const PARABOLA_ERROR = 0.25;

/** The brackets among the samples of a line, lowest first. */
export function findBrackets(line: number, taken: readonly Sample[]): Bracket[] {
  const samples = taken.toSorted((a, b) => a.at - b.at).filter(({ at }, k, all) => k === 0 || at !== all[k - 1].at);
  const brackets: Bracket[] = [];
  for (let k = 1; k + 1 < samples.length; k++) {
    const left = samples[k - 1];
    const middle = samples[k];
    const right = samples[k + 1];
    if (middle.height < left.height && middle.height <= right.height) brackets.push({ line, left, middle, right });
  }
  return brackets.sort((a, b) => a.middle.height - b.middle.height);
}

/**
 * The secant's zero between the falling slope and the rising one, each placed at the middle of its chord, and the
 * height that is predicted there. Beside a point of no use it is the middle of that side.
 */
export function predictBottom({ left, middle, right }: Bracket): Sample {
  const behind = middle.at - left.at;
  const ahead = right.at - middle.at;
  const falling = (left.height - middle.height) / behind;
  const rising = (right.height - middle.height) / ahead;
  const step = ((behind + ahead) / 2) * (falling / (falling + rising)) - behind / 2;
  const gain = ((falling + rising) / (behind + ahead)) * step * step;
  if (Number.isFinite(gain)) return { at: middle.at + step, height: middle.height - gain };
  return { at: middle.at + (falling > rising ? -behind : ahead) / 2, height: middle.height };
}

/**
 * Where to sample next. Jumps alone may all land on one side of the minimum and creep towards it, so a side that has
 * become much longer than the other is cut at the geometric mean of the two.
 */
export function nextPlace(bracket: Bracket): number {
  const { left, middle, right } = bracket;
  const behind = middle.at - left.at;
  const ahead = right.at - middle.at;
  if (Math.max(behind, ahead) < LOPSIDED * Math.min(behind, ahead)) return predictBottom(bracket).at;
  return middle.at + Math.sign(ahead - behind) * Math.sqrt(behind * ahead);
}

/** As low as the bracket may plausibly turn out to be: a parabola errs in proportion to the rise of the sides. */
export function hopeOf(bracket: Bracket): number {
  const { left, middle, right } = bracket;
  const rise = Math.min(left.height, right.height) - middle.height;
  return 2 * predictBottom(bracket).height - middle.height - PARABOLA_ERROR * rise;
}

/** Takes in a sample. Returns false if it did not fall strictly inside, at a new place. */
export function narrow(bracket: Bracket, sample: Sample): boolean {
  const { left, middle, right } = bracket;
  if (!(sample.at > left.at && sample.at < right.at) || sample.at === middle.at) return false;
  const isLeft = sample.at < middle.at;
  if (sample.height < middle.height) {
    bracket[isLeft ? "right" : "left"] = middle;
    bracket.middle = sample;
  } else bracket[isLeft ? "left" : "right"] = sample;
  return true;
}
