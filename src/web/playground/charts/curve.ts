// Chooses what the convergence chart plots, and on what scale.
import type { Result } from "../../../run/index.ts";

/** As in the API: an error below the first counts as 0, and a violation up to the second as feasible. */
const ZERO_ERROR = 1e-8;
const FEASIBLE_VIOLATION = 1e-6;
/** A scale is logarithmic once its largest size is this many times its smallest. */
const WIDE_RATIO = 30;
/** Of a linear scale, as a share of its numbers' size. */
const LEAST_SPAN = 0.002;

export interface Step {
  evaluations: number;
  /** The quantity plotted. */
  amount: number;
  /** Where it is drawn: a logarithmic scale has no room for 0. */
  height: number;
  phase: string;
}

export interface Curve {
  label: string;
  scale: "linear" | "log" | "symlog";
  steps: Step[];
  /** The value that no feasible point beats, from when one is known. Its last step is the run's last evaluation. */
  bounds: Step[];
}

function scaleFor(amounts: number[]): Curve["scale"] {
  const sizes = amounts.map(Math.abs).filter((size) => size > 0);
  const largest = Math.max(...sizes);
  if (amounts.every((amount) => amount >= 0)) return largest > WIDE_RATIO * Math.min(...sizes) ? "log" : "linear";
  return largest > WIDE_RATIO * Math.max(1, Math.abs(amounts[amounts.length - 1])) ? "symlog" : "linear";
}

/**
 * The violation until some point is feasible. From then on the value, beside its bound; or the error, where that is
 * known and no bound is.
 */
export function curveOf({ trace, best, bound, evaluations }: Result): Curve {
  const rows = best.feasible ? trace.filter(({ violation }) => violation <= FEASIBLE_VIOLATION) : trace;
  const hasBound = best.feasible && typeof bound === "number";
  const quantity = !best.feasible ? "violation" : best.error === null || hasBound ? "value" : "error";
  const feasibleOnly = best.constraints.length > 0 ? "Best feasible value" : "Best value";
  const label = { violation: "Least violation", error: "Error", value: feasibleOnly }[quantity];
  const boundRows = hasBound ? [...trace, { evaluations, bound, phase: "" }].filter((row) => row.bound !== null) : [];
  const amounts = [...boundRows.map((row) => row.bound ?? 0), ...rows.map((row) => row[quantity] ?? 0)];
  const scale = scaleFor(amounts);
  const floor = Math.min(ZERO_ERROR, ...amounts.filter((amount) => amount > 0));
  const steps = [...boundRows, ...rows].map(({ evaluations, phase }, i) => {
    const amount = amounts[i];
    return { evaluations, phase, amount, height: scale === "log" ? Math.max(amount, floor) : amount };
  });
  return { label, scale, steps: steps.slice(boundRows.length), bounds: steps.slice(0, boundRows.length) };
}

/** Wide enough that the ticks' labels differ, even if the value moved only in its last digits. */
export function linearDomain({ steps, bounds }: Curve): [number, number] {
  const heights = [...steps, ...bounds].map(({ height }) => height);
  const [low, high] = [Math.min(...heights), Math.max(...heights)];
  const margin = Math.max(0, (LEAST_SPAN * Math.abs(high) - (high - low)) / 2);
  return [low - margin, high + margin];
}

/** At most about seven powers of ten that cover the heights, for a scale that is not linear. */
export function decadeTicks({ scale, steps, bounds }: Curve): number[] {
  const isLog = scale === "log";
  const toDecade = (y: number): number => (isLog ? Math.log10(y) : Math.sign(y) * Math.log10(Math.max(1, Math.abs(y))));
  const fromDecade = (k: number): number => (isLog ? Number(`1e${k}`) : Math.sign(k) * Number(`1e${Math.abs(k)}`));
  const decades = [...steps, ...bounds].map(({ height }) => toDecade(height));
  const [low, high] = [Math.min(...decades), Math.max(...decades)];
  const stride = Math.max(1, Math.ceil((high - low) / 6));
  const first = Math.floor(low / stride);
  const ticks = Array.from({ length: Math.ceil(high / stride) - first + 1 }, (_, i) =>
    fromDecade((first + i) * stride),
  );
  return ticks.filter((tick) => Number.isFinite(tick) && (tick > 0 || !isLog));
}
