// The other ways to write a fitted wave: at an alias of its frequency, backwards, or with its phase turned.
import { carriersIn, measureCarrier } from "../../evaluate/fit/carrier.ts";
import { valueAt } from "../../evaluate/fit/row-program.ts";
import { anglesOf, WAVES } from "../../model/fit/anatomy.ts";
import type { Fit } from "../../model/fit/fit.ts";
import { termsUnder } from "../../model/fit/formula.ts";
import type { Box } from "../../model/variables.ts";

const TURN = 2 * Math.PI;
/** A parameter's role is told by how the frequency answers to doubling it, to within this. */
const ROLE_SLACK = 1e-3;

export interface Wave {
  /** The angle at the start of the carrier, and the turns that it makes over the table. */
  start(x: Float64Array): number;
  turns(x: Float64Array): number;
  /** Numbers of turns that differ by this are aliases; 0 where the rows are uneven. */
  aliasTurns: number;
  /** The parameter to which the frequency is proportional, or inversely so. */
  frequency: { place: number; isPeriod: boolean } | null;
  /** The parameter that only moves the wave along. A delay is in the carrier's units, as in w*(t - t0). */
  phase: { place: number; isDelay: boolean } | null;
}

/** The angle's change for each unit of a parameter in which it is affine. */
function rateOf({ start }: Pick<Wave, "start">, x: Float64Array, place: number): number {
  const step = 1 + Math.abs(x[place]) + Math.abs(start(x));
  return (start(x.with(place, x[place] + step)) - start(x)) / step;
}

/** A parameter that is itself an angle, such as a tilt, is a wave that stands still. */
function standingWaves({ formula }: Fit, curved: readonly number[]): Wave[] {
  const angles = termsUnder([formula]).flatMap(({ op, args }) => (WAVES.has(op) ? args : []));
  return curved
    .filter((place) => angles.some(({ op, value }) => op === "parameter" && value === place))
    .map((place) => ({
      start: (x) => x[place],
      turns: () => 0,
      aliasTurns: 0,
      frequency: null,
      phase: { place, isDelay: false },
    }));
}

export function describeWaves(fit: Fit, curved: readonly number[], x: Float64Array): Wave[] {
  return [...runningWaves(fit, curved, x), ...standingWaves(fit, curved)];
}

function runningWaves({ formula, rows }: Fit, curved: readonly number[], x: Float64Array): Wave[] {
  return anglesOf(formula).flatMap((angle) => {
    const carriers = carriersIn(angle);
    const carrier = measureCarrier(carriers[0], rows);
    if (!carrier) return [];
    const { ends, span, step } = carrier;
    const [first, last] = ends;
    const start = (point: Float64Array): number => valueAt(angle, point, rows, first);
    const turns = (point: Float64Array): number => (valueAt(angle, point, rows, last) - start(point)) / TURN;
    const doubled = (place: number): Float64Array => x.with(place, 2 * x[place] || 1);
    const answering = (factor: number): number | undefined =>
      angle.parameters.find((i) => curved.includes(i) && Math.abs(turns(doubled(i)) / turns(x) - factor) < ROLE_SLACK);
    const [pace, shift] = [answering(2) ?? answering(0.5), answering(1)];
    const isDelay = (i: number): boolean =>
      pace !== undefined && Math.abs(rateOf({ start }, doubled(pace), i) / rateOf({ start }, x, i) - 1) > ROLE_SLACK;
    return {
      start,
      turns,
      aliasTurns: carriers.length === 1 && step > 0 ? span / step : 0,
      frequency: pace === undefined ? null : { place: pace, isPeriod: pace !== answering(2) },
      phase: shift === undefined ? null : { place: shift, isDelay: isDelay(shift) },
    };
  });
}

/** Where a person expects the phase: at the guess, at 0 or, for a delay, at the start of the table. */
function usualPhase(
  wave: Wave,
  { place, isDelay }: NonNullable<Wave["phase"]>,
  { initial }: Box,
  x: Float64Array,
): number {
  if (!Number.isNaN(initial[place])) return initial[place];
  return isDelay ? x[place] - wave.start(x) / rateOf(wave, x, place) : 0;
}

/** In radians. */
export function phaseDistance(wave: Wave, box: Box, x: Float64Array): number {
  const { phase } = wave;
  return phase ? Math.abs((x[phase.place] - usualPhase(wave, phase, box, x)) * rateOf(wave, x, phase.place)) : 0;
}

/** The point with the wave starting at this angle, give or take whole turns. */
export function startingAt(wave: Wave, box: Box, x: Float64Array, angle: number): Float64Array {
  if (!wave.phase) return x;
  const { place } = wave.phase;
  const [lower, upper] = [box.lower[place], box.upper[place]];
  const usual = Math.max(lower, Math.min(upper, usualPhase(wave, wave.phase, box, x)));
  const rate = rateOf(wave, x, place);
  const missing = angle - wave.start(x.with(place, usual));
  const nearest = usual + (missing - TURN * Math.round(missing / TURN)) / rate;
  return x.with(place, nearest + (Number(nearest < lower) - Number(nearest > upper)) * Math.abs(TURN / rate));
}

/** The wave forwards and backwards, at the aliases that lie nearest to 0, to the guess and to each bound. */
export function* aliasesOf(wave: Wave, waves: readonly Wave[], box: Box, x: Float64Array): Generator<Float64Array> {
  const { frequency, aliasTurns } = wave;
  if (!frequency) return;
  const { place, isPeriod } = frequency;
  const turns = wave.turns(x);
  const marks = [box.initial, box.lower, box.upper].map((values) => wave.turns(x.with(place, values[place])));
  for (const direction of [1, -1]) {
    const counts = [0, ...marks].map((mark) => (mark - direction * turns) / aliasTurns).filter(Number.isFinite);
    for (const count of new Set([0, ...counts.map(Math.floor), ...counts.map(Math.ceil)])) {
      const ratio = direction + (count * aliasTurns) / turns;
      const moved: Float64Array = x.with(place, isPeriod ? x[place] / ratio : x[place] * ratio);
      // Harmonics share the frequency, and each keeps its own phase.
      yield waves
        .filter((other) => other.frequency?.place === place)
        .reduce((point, other) => startingAt(other, box, point, direction * other.start(x)), moved);
    }
  }
}
