import { execFileSync, spawnSync } from "node:child_process";
import { join } from "node:path";
import { CEC2013_BOUND, CEC2013_FUNCTIONS, createCec2013 } from "../../src/evaluate/cec2013/index.ts";
import { Random } from "../../src/math/random.ts";
import { figure, table } from "../markdown.ts";
import { cpuTimePerCall, geometricMean } from "../timing.ts";
import { MissingPeer } from "./sections.ts";

export const DIMENSIONS = [10, 30, 50];
export const POINTS = 256;
export const ROUNDS = 3;
const PAGMO = join(import.meta.dirname, "../../build/pagmo-speed");
/** pagmo departs from the organisers' program on F5 and F21, and rounding decides F8 far from its optimum. */
const UNCOMPARABLE_VALUES = [5, 8, 21];
const NONE = new Float64Array(0);

interface Times {
  n: number;
  pagmo: number;
  batch: number;
  single: number;
}

export function uniformPoints(dimension: number): Float64Array {
  const random = new Random(dimension);
  return Float64Array.from({ length: POINTS * dimension }, () => CEC2013_BOUND * (2 * random.uniform() - 1));
}

function timeFunction(n: number, dimension: number): Times {
  const { evaluate } = createCec2013({ kind: "cec2013", function: n, dimension });
  const points = uniformPoints(dimension);
  const rows = Array.from({ length: POINTS }, (_, k) => points.subarray(k * dimension, (k + 1) * dimension));
  const point = new Float64Array(dimension);
  const values = new Float64Array(POINTS);
  const oneByOne = (): void => {
    for (const row of rows) {
      point.set(row);
      evaluate(point, 1, values, NONE);
    }
  };
  const best = { n, pagmo: Infinity, batch: Infinity, single: Infinity };
  for (let round = 0; round < ROUNDS; round++) {
    const printed = execFileSync(PAGMO, [String(dimension), String(n)], { input: points, encoding: "utf8" });
    const [time, firstValue] = printed.split(" ").map(Number);
    best.pagmo = Math.min(best.pagmo, time);
    best.single = Math.min(best.single, cpuTimePerCall(oneByOne) / POINTS);
    best.batch = Math.min(best.batch, cpuTimePerCall(() => evaluate(points, POINTS, values, NONE)) / POINTS);
    if (!(Math.abs(values[0] / firstValue - 1) < 1e-8) && !UNCOMPARABLE_VALUES.includes(n)) {
      throw new Error(`F${n} at D = ${dimension} is ${values[0]} here and ${firstValue} in pagmo.`);
    }
  }
  return best;
}

export function cec2013Section(): string {
  const source = join(import.meta.dirname, "pagmo.cpp");
  if (spawnSync("g++", ["-O2", "-std=c++17", source, "-o", PAGMO, "-lpagmo", "-lboost_serialization"]).status !== 0) {
    throw new MissingPeer("the peer needs g++ and Debian's libpagmo-dev.");
  }
  const rows = DIMENSIONS.map((dimension) => {
    const times = CEC2013_FUNCTIONS.map((described) => timeFunction(described.function, dimension));
    const [pagmo, batch, single] = (["pagmo", "batch", "single"] as const).map((key) =>
      geometricMean(times.map((time) => time[key])),
    );
    const [least] = times.toSorted((a, b) => a.pagmo / a.batch - b.pagmo / b.batch);
    const gains = [pagmo / batch, pagmo / single].map((gain) => `${figure(gain)}×`);
    const leastGain = `${figure(least.pagmo / least.batch)}× (F${least.n})`;
    return [dimension, ...[pagmo, batch, single].map(figure), ...gains, leastGain];
  });
  const times = ["pagmo (ns)", "batch (ns)", "one point (ns)"];
  return table(["D", ...times, "gain, batch", "gain, one point", "least gain, batch"], rows);
}
