// node bench/external/batches.ts [--seeds N] [--only REGEXP] [--write]
// The round trips that it takes to reach a given value, one trial at a time and eight at a time.
import { parseArgs } from "node:util";
import { CEC2013_BOUND, CEC2013_FUNCTIONS, createCec2013 } from "../../src/evaluate/cec2013/index.ts";
import type { ExternalSpec } from "../../src/model/spec.ts";
import { startRun } from "../../src/run/index.ts";
import { FIRST_SEED } from "../cec2013/protocol.ts";
import { table, writeBetweenMarkers } from "../markdown.ts";

const { values: flags } = parseArgs({
  options: {
    seeds: { type: "string", default: "11" },
    only: { type: "string", default: "" },
    write: { type: "boolean", default: false },
  },
});

interface Task {
  name: string;
  problem: Omit<ExternalSpec, "kind">;
  maxEvaluations: number;
  target: number;
  /** The value, then the measured constraints. */
  measure(x: number[]): number[];
}

function benchmark(name: string, n: number, dimension: number, error: number): Task {
  const evaluator = createCec2013({ kind: "cec2013", function: n, dimension });
  const value = new Float64Array(1);
  return {
    name: `${name}, D = ${dimension}`,
    problem: { variables: [{ name: "x", size: dimension, lower: -CEC2013_BOUND, upper: CEC2013_BOUND }] },
    maxEvaluations: 1000 * dimension,
    target: error,
    measure(x) {
      evaluator.evaluate(Float64Array.from(x), 1, value, new Float64Array(0));
      return [value[0] - CEC2013_FUNCTIONS[n - 1].optimum];
    },
  };
}

/** A made-up training loss. The best rate depends on the batch and the method, and a far higher one fails. */
const TUNING: Task = {
  name: "Tuning, 6 mixed variables",
  problem: {
    variables: [
      { name: "rate", lower: 1e-6, upper: 1, scale: "log" },
      { name: "decay", lower: 1e-7, upper: 0.1, scale: "log" },
      { name: "width", lower: 8, upper: 2048, scale: "log", integer: true },
      { name: "depth", lower: 1, upper: 10, integer: true },
      { name: "batch", values: [8, 16, 32, 64, 128, 256] },
      { name: "method", choices: ["a", "b", "c"] },
    ],
  },
  maxEvaluations: 400,
  target: 0.02,
  measure([rate, decay, width, depth, batch, method]) {
    const pace = Math.log10(rate / Math.sqrt(batch)) + 4 - method / 2;
    const size = Math.log10((width * depth) / 600);
    const rest = Math.log10(decay / 3e-5) ** 2 / 20 + Math.log2(batch / 32) ** 2 / 40 + (depth - 3) ** 2 / 100;
    return [pace > 2 ? Number.NaN : Math.log1p(pace ** 2 + size ** 2 + rest + [0.3, 0, 0.15][method])];
  },
};

/** Fleury's cantilever of five hollow sections, whose least weight is 1.33996. */
const CANTILEVER: Task = {
  name: "Cantilever, D = 5, measured constraint",
  problem: { variables: [{ name: "x", size: 5, lower: 1, upper: 20 }], measuredConstraints: 1 },
  maxEvaluations: 1000,
  target: 1.341,
  measure: (x) => [
    0.0624 * x.reduce((sum, side) => sum + side),
    [61, 37, 19, 7, 1].reduce((sum, load, i) => sum + load / x[i] ** 3, -1),
  ],
};

const TASKS = [
  TUNING,
  CANTILEVER,
  benchmark("Rosenbrock", 6, 2, 1e-3),
  benchmark("Ellipsoid", 2, 5, 1e-3),
  benchmark("Different powers", 5, 10, 1e-3),
  benchmark("Discus", 4, 10, 1e-3),
  benchmark("Rotated Rastrigin", 12, 5, 5),
];

interface Outcome {
  /** Infinity where the target was not reached. */
  roundTrips: number;
  millisecondsPerTrial: number;
}

function perform({ problem, maxEvaluations, target, measure }: Task, batchSize: number, seed: number): Outcome {
  const began = process.cpuUsage();
  const run = startRun({ problem: { kind: "external", ...problem }, maxEvaluations, target, batchSize, seed }, "job");
  let roundTrips = 0;
  for (run.advance(); run.waiting; run.advance(), roundTrips++) {
    for (const { id, x } of run.trials()) {
      const [value, ...constraints] = measure(x);
      run.tell(id, value, constraints);
    }
  }
  return {
    roundTrips: run.stopReason === "target" ? roundTrips : Number.POSITIVE_INFINITY,
    millisecondsPerTrial: process.cpuUsage(began).user / 1000 / run.evaluations,
  };
}

const seeds = Array.from({ length: Number(flags.seeds) }, (_, k) => FIRST_SEED + k);
const median = (numbers: number[]): number => numbers.sort((a, b) => a - b)[numbers.length >> 1];
const rows = TASKS.filter(({ name }) => name.match(flags.only)).map((task) => {
  const outcomes = [1, 8].map((batchSize) => seeds.map((seed) => perform(task, batchSize, seed)));
  const [single, batched] = outcomes.map((runs) => median(runs.map(({ roundTrips }) => roundTrips)));
  const thinking = median(outcomes[0].map(({ millisecondsPerTrial }) => millisecondsPerTrial));
  return [task.name, task.target, single, batched, (batched / single).toFixed(2), thinking.toFixed(2)];
});
const text = table(["Problem", "Target", "`batchSize: 1`", "`batchSize: 8`", "Ratio", "CPU ms a trial"], rows);
console.log(text);
if (flags.write) writeBetweenMarkers("benchmarks.md", "batches", text);
