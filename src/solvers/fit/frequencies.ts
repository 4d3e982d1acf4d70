// The frequencies that the observations hold along a carrier. A descent finds a frequency only from within half a turn
// over the whole table, so they are scanned: a periodogram, again and again with its strongest wave taken out.
import type { Carrier } from "../../evaluate/fit/carrier.ts";
import { dot } from "../../math/cholesky.ts";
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
/** Beyond one for each wave: a trend may hold peaks of its own, and one removal may leave a remnant. */
const SPARE_ROUNDS = 2;
const MOST_ROUNDS = 10;
const PEAKS_PER_BAND = 3;
/**
 * Rows in seasons or bursts give a wave many peaks, too much alike for a periodogram to rank. So many of those with this
 * share of the strongest power are fitted to the rows themselves, and fewer where that would pass so many rows in all.
 */
const RIVALS = { most: 32, share: 0.4, rows: 20_000 };
const WAVE_WORK_PER_ROW = 40;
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

function binsFor({ values, span, gap, step }: Carrier): { size: number; width: number } {
  const finest = Math.max(step, gap / BINS_PER_GAP);
  const wanted = Math.min((OVERSAMPLING * span) / finest, Math.max(USUAL_LONGEST, 2 * values.length));
  let size = 16;
  while (size < wanted) size *= 2;
  return { size, width: Math.max(finest, (2 * span) / size) };
}

/** The strongest local maxima from bin `from` up to `to`. */
function peaksOf(power: Float64Array, from: number, to: number, binFrequency: number): Peak[] {
  const strongest: number[] = [];
  for (let k = from; k < to; k++) {
    if (!(power[k] > power[k - 1] && power[k] >= power[k + 1]) || power[k] <= power[strongest[RIVALS.most - 1]])
      continue;
    strongest.push(k);
    strongest.sort((a, b) => power[b] - power[a]).splice(RIVALS.most);
  }
  return strongest.map((k) => topOf(k * binFrequency, binFrequency, [power[k - 1], power[k], power[k + 1]]));
}

/** The peak by a parabola through the amplitudes at a frequency and a step to either side. */
function topOf(frequency: number, step: number, powers: number[]): Peak {
  const [before, at, after] = powers.map(Math.sqrt);
  const shift = (after - before) / (4 * at - 2 * before - 2 * after);
  if (!(Math.abs(shift) <= 1)) return { frequency, power: powers[1] };
  const height = at + (shift * (after - before)) / 4;
  return { frequency: frequency + shift * step, power: height * height };
}

/** The observations along a carrier, less a trend and the waves that have been taken out. */
class Signal {
  readonly offsets: Float64Array;
  readonly values: Float64Array;
  work = 0;
  readonly #trend: Float64Array[];

  constructor({ values, ends, span }: Carrier, observed: Float64Array) {
    const offsets = values.map((value) => value - values[ends[0]]);
    const trend = [offsets.map(() => 1)];
    for (let k = 0; k < TREND_DEGREE; k++) trend.push(trend[k].map((lower, i) => lower * (offsets[i] / span - 0.5)));
    this.offsets = offsets;
    this.values = observed.slice();
    this.#trend = trend;
    this.takeOut([]);
  }

  /** Returns the power that these waves held. The trend is fitted beside them, since it has taken in some of each. */
  takeOut(frequencies: number[], values = this.values): number {
    const waves = frequencies.flatMap((frequency) =>
      [cos, sin].map((wave) => this.offsets.map((offset) => wave(frequency * offset))),
    );
    const columns = [...this.#trend.map((column) => column.slice()), ...waves];
    const qr = new PivotedQr(columns.length, TREND_ROUNDING);
    const components = new Float64Array(columns.length);
    qr.append(columns);
    qr.reduce(values, components);
    this.work += qrWork(values.length, columns.length + 1) + WAVE_WORK_PER_ROW * values.length;
    return dot(components, components, qr.rank);
  }

  /** The strongest of the periodogram's peaks, by what each explains. Their powers stay those of the periodogram. */
  ranked(peaks: Peak[], step: number): Peak[] {
    const rivals = peaks
      .filter(({ power }) => power >= RIVALS.share * peaks[0].power)
      .slice(0, RIVALS.rows / this.values.length);
    if (rivals.length < 2) return peaks;
    const powerAt = (frequency: number): number => this.takeOut([frequency], this.values.slice());
    const measured = rivals
      .map(({ frequency }) => topOf(frequency, step, [frequency - step, frequency, frequency + step].map(powerAt)))
      .sort((a, b) => b.power - a.power)
      .map(({ frequency }, k) => ({ frequency, power: rivals[k].power }));
    return [...measured, ...peaks.slice(rivals.length)];
  }
}

export function scanFrequencies(carrier: Carrier, observed: Float64Array, waveCount: number): Spectrum {
  const signal = new Signal(carrier, observed);
  const { offsets, values } = signal;
  const { size, width } = binsFor(carrier);
  const binFrequency = (2 * Math.PI) / (size * width);
  const slowBins = Math.min(size / 2, Math.floor(Math.PI / carrier.gap / binFrequency)) + 1;
  const [real, imaginary] = [new Float64Array(size), new Float64Array(size)];
  const rounds: Peak[][] = [];
  const bandOf = (power: Float64Array, from: number, to: number): Peak[] => {
    const peaks = peaksOf(power, from, to, binFrequency);
    return (rounds.length < waveCount ? signal.ranked(peaks, binFrequency / 2) : peaks).slice(0, PEAKS_PER_BAND);
  };
  while (rounds.length < Math.min(MOST_ROUNDS, waveCount + SPARE_ROUNDS)) {
    real.fill(0);
    for (let i = 0; i < values.length; i++) real[Math.round(offsets[i] / width)] += values[i];
    fourierTransform(real, imaginary.fill(0));
    const power = real.subarray(0, size / 2 + 2).map((part, k) => part * part + imaginary[k] * imaginary[k]);
    const [slow, fast] = [bandOf(power, 1, slowBins), bandOf(power, slowBins, size / 2 + 1)];
    const peaks = fast[0]?.power > ALIAS_MARGIN * (slow[0]?.power ?? 0) ? [...fast, ...slow] : [...slow, ...fast];
    if (peaks.length === 0) break;
    rounds.push(peaks);
    signal.takeOut([peaks[0].frequency]);
  }
  return { rounds, work: rounds.length * fourierWork(size) + signal.work };
}
