// How the time and memory of a fit grow with its data.
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { figure, table } from "../markdown.ts";
import { cpuTimePerCall } from "../timing.ts";
import { compileExpression, exponentialFit, series } from "./expressions-cases.ts";

const SIZES = [1000, 10_000, 100_000];
const ROUNDS = 3;

function bytesInUse(): number {
  setFlagsFromString("--expose-gc");
  const collect = runInNewContext("gc") as () => void;
  // The first collection only starts to free array buffers.
  collect();
  collect();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

export function measureGrowth(): string {
  const rows = SIZES.map((size) => {
    const { spec } = exponentialFit(size);
    const point = Float64Array.of(1, 1, 1);
    const [value, gradient, gaussNewton] = [1, 3, 9].map((length) => new Float64Array(length));
    const before = bytesInUse();
    const copies = series(2e6 / size / 4, () => compileExpression(spec));
    const kilobytes = (bytesInUse() - before) / copies.length / 1000;
    const [evaluator] = copies;
    const microseconds = [
      () => compileExpression(spec),
      () => evaluator.evaluate(point, 1, value, value),
      () => evaluator.differentiate?.(point, { gradient, jacobian: value, gaussNewton }),
    ].map((work) => Math.min(...series(ROUNDS, () => cpuTimePerCall(work, 5e7))) / 1000);
    return [size, ...microseconds, kilobytes].map(figure);
  });
  return table(
    ["points in the fit", "compile (µs)", "value (µs)", "gradient and Gauss-Newton (µs)", "kept (kB)"],
    rows,
  );
}
