// Expressions beside the same formulas in JavaScript and mathjs, and their growth with the data.
import { compile } from "mathjs";
import type { Derivatives } from "../../src/evaluate/evaluator.ts";
import { Random } from "../../src/math/random.ts";
import { dimensionOf } from "../../src/model/variables.ts";
import { figure, table } from "../markdown.ts";
import { cpuTimePerCall, geometricMean } from "../timing.ts";
import {
  compileExpression,
  type ExpressionCase,
  expressionCases,
  type PointFunction,
  series,
} from "./expressions-cases.ts";
import { measureGrowth } from "./expressions-growth.ts";

const POINTS = 256;
const BATCH = 64;
const MATHJS_POINTS = 4;
const ROUNDS = 3;
/** Long enough for a CPU clock that steps by 4 ms. */
const NANOSECONDS = 1e8;

type Timings = Record<"loop" | "swept" | "mathjs" | "batched" | "single" | "gradient", number>;

function mathjsFunction(text: string, dimension: number): PointFunction {
  const code = compile(text);
  const names = series(dimension, (k) => `x${k}`);
  const scope = new Map<string, number>();
  return (points, at) => {
    for (let k = 0; k < dimension; k++) scope.set(names[k], points[at + k]);
    const result = code.evaluate(scope);
    return typeof result === "number" ? result : result.entries[0];
  };
}

/** Nanoseconds for one point. Each way writes its values, which must agree. */
function measureCase({ name, spec, loop, swept, mathjs }: ExpressionCase): Timings {
  const dimension = dimensionOf(spec.variables);
  const random = new Random(1);
  const points = Float64Array.from(series(POINTS * dimension, () => 0.1 + 1.9 * random.uniform()));
  const split = (size: number): Float64Array[] =>
    series(POINTS / size, (k) => points.slice(k * size * dimension, (k + 1) * size * dimension));
  const [batches, singles] = [split(BATCH), split(1)];
  const evaluator = compileExpression(spec);
  const [values, none] = [new Float64Array(POINTS), new Float64Array(0)];
  const into: Derivatives = { gradient: new Float64Array(dimension), jacobian: none, gaussNewton: null };
  const plainly = (valueAt: PointFunction, count: number) => (): void => {
    for (let k = 0; k < count; k++) values[k] = valueAt(points, k * dimension);
  };
  const ways: Record<keyof Timings, () => void> = {
    loop: plainly(loop, POINTS),
    swept: plainly(swept, POINTS),
    mathjs: plainly(mathjsFunction(mathjs, dimension), MATHJS_POINTS),
    batched(): void {
      for (let k = batches.length - 1; k >= 0; k--) evaluator.evaluate(batches[k], BATCH, values, none);
    },
    single(): void {
      for (let k = POINTS - 1; k >= 0; k--) evaluator.evaluate(singles[k], 1, values, none);
    },
    gradient(): void {
      for (let k = POINTS - 1; k >= 0; k--) {
        evaluator.evaluate(singles[k], 1, values, none);
        evaluator.differentiate?.(singles[k], into);
      }
    },
  };
  const best = {} as Timings;
  for (let round = 0; round < ROUNDS; round++) {
    for (const way of Object.keys(ways) as (keyof Timings)[]) {
      const time = cpuTimePerCall(ways[way], NANOSECONDS) / (way === "mathjs" ? MATHJS_POINTS : POINTS);
      best[way] = Math.min(best[way] ?? Infinity, time);
      if (!(Math.abs(values[0] / loop(points, 0) - 1) < 1e-10))
        throw new Error(`${name}: "${way}" gives another value.`);
    }
  }
  return best;
}

export async function measureExpressions(): Promise<string> {
  const cases = expressionCases();
  const timings = cases.map(measureCase);
  const times = table(
    [
      "ns for one point",
      `ours, batches of ${BATCH}`,
      "ours, singly",
      "value and gradient",
      "JavaScript loop",
      "JavaScript sweeps",
      "mathjs",
    ],
    timings.map((t, k) => [cases[k].name, ...[t.batched, t.single, t.gradient, t.loop, t.swept, t.mathjs].map(figure)]),
  );
  const ratio = (label: string, target: string, of: (t: Timings) => number): string[] => {
    const ratios = timings.map(of);
    return [label, ...[...ratios, geometricMean(ratios)].map(figure), target];
  };
  const ratios = table(
    ["ratio of times", ...cases.map(({ name }) => name.split(",")[0]), "geometric mean", "target"],
    [
      ratio("Ours in batches / loop", "at most 1.5", (t) => t.batched / t.loop),
      ratio("Ours singly / loop", "at most 3", (t) => t.single / t.loop),
      ratio("mathjs / ours in batches", "at least 10", (t) => t.mathjs / t.batched),
      ratio("Value and gradient / value, singly", "at most 4", (t) => t.gradient / t.single),
      ratio("JavaScript sweeps / ours in batches", "", (t) => t.swept / t.batched),
    ],
  );
  return [times, ratios, measureGrowth()].join("\n\n");
}
