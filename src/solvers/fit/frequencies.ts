// The frequencies that the observations hold along a carrier. A descent finds a frequency only from within half a turn
// over the whole table, so they are scanned: a periodogram, again and again with its strongest wave taken out.
import type { Carrier } from "../../evaluate/fit/carrier.ts";
import { cos, sin } from "../../math/elementary.ts";
import { fourierTransform, fourierWork } from "../../math/fourier.ts";
import { PivotedQr, qrWork } from "../../math/qr.ts";

/** The periodogram's points for each turn over the span, where there is room for them. */
const OVERSAMPLING = 4;
/** Uneven rows can show a wave far faster than their spacing. They are binned this finely, in their median gap. */
const BINS_PER_GAP = 32;
/** The transform's length is limited to this, or to twice the rows. */
const USUAL_LONGEST = 65_536;
const TREND_DEGREE = 3;
const PEAKS_PER_BAND = 3;
/** On nearly even rows a fast peak may be the alias of a slow one, so it must be this much stronger to be preferred. */
const ALIAS_MARGIN = 1.3;
const TREND_ROUNDING = 1e-10;

export interface Peak {
  /** Radians for each unit of the carrier. */
  frequency: number;
  power: number;
}

export interface Spectrum {
  /** The peaks of each round, the one taken out first. */
  rounds: Peak[][];
  work: number;
}

function takeOut(columns: Float64Array[], signal: Float64Array): void {
  const qr = new PivotedQr(columns.length, TREND_ROUNDING);
  qr.append(columns);
  qr.reduce(signal, new Float64Array(columns.length));
}

function binsFor({ values, span, gap, step }: Carrier): { size: number; width: number } {
  const finest = Math.max(step, gap / BINS_PER_GAP);
  const wanted = Math.min((OVERSAMPLING * span) / finest, Math.max(USUAL_LONGEST, 2 * values.length));
  let size = 16;
  while (size < wanted) size *= 2;
  return { size, width: Math.max(finest, (2 * span) / size) };
}

/** The strongest local maxima from bin `from` up to `to`, each placed by a parabola through its neighbours. */
function peaksOf(power: Float64Array, from: number, to: number, binFrequency: number): Peak[] {
  const strongest: number[] = [];
  for (let k = from; k < to; k++) {
    if (!(power[k] > power[k - 1] && power[k] >= power[k + 1]) || power[k] <= power[strongest[PEAKS_PER_BAND - 1]])
      continue;
    strongest.push(k);
    strongest.sort((a, b) => power[b] - power[a]).splice(PEAKS_PER_BAND);
  }
  return strongest.map((k) => {
    const [before, at, after] = [power[k - 1], power[k], power[k + 1]].map(Math.sqrt);
    return {
      frequency: (k + (after - before) / (4 * at - 2 * before - 2 * after) || k) * binFrequency,
      power: power[k],
    };
  });
}

export function scanFrequencies(carrier: Carrier, observed: Float64Array, roundCount: number): Spectrum {
  const { values, ends, span, gap } = carrier;
  const offsets = values.map((value) => value - values[ends[0]]);
  const signal = observed.slice();
  const trend = [offsets.map(() => 1)];
  for (let k = 0; k < TREND_DEGREE; k++) trend.push(trend[k].map((lower, i) => lower * (offsets[i] / span - 0.5)));
  takeOut(trend, signal);

  const { size, width } = binsFor(carrier);
  const binFrequency = (2 * Math.PI) / (size * width);
  const slowBins = Math.min(size / 2, Math.floor(Math.PI / gap / binFrequency)) + 1;
  const [real, imaginary] = [new Float64Array(size), new Float64Array(size)];
  const rounds: Peak[][] = [];
  while (rounds.length < roundCount) {
    real.fill(0);
    for (let i = 0; i < signal.length; i++) real[Math.round(offsets[i] / width)] += signal[i];
    fourierTransform(real, imaginary.fill(0));
    const power = real.subarray(0, size / 2 + 2).map((part, k) => part * part + imaginary[k] * imaginary[k]);
    const [slow, fast] = [
      peaksOf(power, 1, slowBins, binFrequency),
      peaksOf(power, slowBins, size / 2 + 1, binFrequency),
    ];
    const peaks = fast[0]?.power > ALIAS_MARGIN * (slow[0]?.power ?? 0) ? [...fast, ...slow] : [...slow, ...fast];
    if (peaks.length === 0) break;
    rounds.push(peaks);
    const waves = [cos, sin].map((wave) => offsets.map((offset) => wave(peaks[0].frequency * offset)));
    // The trend was taken out with some of this wave in it, which would hide weaker ones.
    takeOut([...trend.map((column) => column.slice()), ...waves], signal);
  }
  return { rounds, work: roundCount * (fourierWork(size) + 2 * qrWork(signal.length, TREND_DEGREE + 3)) };
}
