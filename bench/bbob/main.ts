// npm run bench:bbob -- FUNCTIONS_FILE [--algorithms a,b] [--columns 5x20,10x100] [--instances N] [--first N] [--write]
// The 24 BBOB functions as `external` problems. The project holds no copy of them: FUNCTIONS_FILE is a module that
// exports the `Suite` below. --write updates the table in docs/benchmarks.md.
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { ALGORITHM_NAMES, type AlgorithmName, DEFAULT_ALGORITHM } from "../../src/solvers/algorithms.ts";
import { mean } from "../cec2013/results.ts";
import { table, writeBetweenMarkers } from "../markdown.ts";
import { solveOutside } from "../outside.ts";

interface Suite {
  /** Function 1 to 24 on [-5, 5]^D, and its least value. */
  bbob(id: number, dimension: number, instance: number): { f(x: number[]): number; fOpt: number };
}

const FUNCTIONS = Array.from({ length: 24 }, (_, k) => k + 1);
const BOUND = 5;
/** COCO's targets: 10^2, 10^1.8, ..., 10^-8. */
const TARGETS = Array.from({ length: 51 }, (_, k) => 10 ** ((10 - k) / 5));
/** Runs with at least this many evaluations get a third of the instances. */
const LONG_RUN = 100_000;
/** Dimension × evaluations for each variable. */
const COLUMNS = ["5x20", "5x100", "10x100", "10x1000", "10x10000", "20x1000", "20x10000"];
/** For each column, read from COCO's published plots. docs/benchmarks.md gives their limits. */
const PEERS = {
  "lq-CMA-ES": [0.21, 0.5, 0.4, 0.64, 0.77, 0.61, 0.73],
  HCMA: [0.17, 0.36, 0.36, 0.72, 0.87, 0.69, 0.8],
  SLSQP: [0.24, 0.45, 0.4, 0.53, 0.56, 0.49, 0.53],
  "BIPOP-CMA-ES": [0.12, 0.23, 0.19, 0.59, 0.76, 0.49, 0.69],
  "The best entry of 2009 on each target": [0.24, 0.43, 0.32, 0.73, 0.88, 0.68, 0.83],
};

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    algorithms: { type: "string", default: DEFAULT_ALGORITHM },
    columns: { type: "string", default: COLUMNS.join() },
    instances: { type: "string", default: "15" },
    first: { type: "string", default: "1" },
    write: { type: "boolean", default: false },
  },
});

function refuse(message: string): never {
  console.error(message);
  process.exit(2);
}

if (positionals.length !== 1) refuse("Give the path of a module that exports bbob(id, dimension, instance).");
for (const flag of ["instances", "first"] as const)
  if (!/^[1-9]\d*$/.test(flags[flag])) refuse(`--${flag} takes a whole number above 0.`);
const columns = flags.columns.split(",");
if (!columns.every((column) => /^[1-9]\d*x[1-9]\d*$/.test(column))) refuse("--columns takes a list like 5x20,10x100.");
const algorithms = flags.algorithms
  .split(",")
  .map((given) => ALGORITHM_NAMES.find((name) => name === given) ?? refuse(`"${given}" is not an algorithm.`));
const suite: Suite = await import(pathToFileURL(resolve(positionals[0])).href);

/** The share of the targets that one run reaches. */
function scoreRun(algorithm: AlgorithmName, id: number, dimension: number, budget: number, instance: number): number {
  const { f, fOpt } = suite.bbob(id, dimension, instance);
  const bounds = Array.from({ length: dimension }, (): [number, number] => [-BOUND, BOUND]);
  const target = fOpt + Math.min(...TARGETS) / 2;
  const settings = { algorithm, maxEvaluations: budget, target, seed: 100 * instance + id };
  const value = solveOutside(bounds, settings, (points) => points.map(f)).result()?.best.value;
  return TARGETS.filter((error) => Number(value) - fOpt <= error).length / TARGETS.length;
}

function scoreColumn(algorithm: AlgorithmName, column: string): string {
  const [dimension, perVariable] = column.split("x").map(Number);
  const budget = dimension * perVariable;
  const count = Math.ceil(Number(flags.instances) / (budget >= LONG_RUN ? 3 : 1));
  const scores = FUNCTIONS.flatMap((id) =>
    Array.from({ length: count }, (_, k) => scoreRun(algorithm, id, dimension, budget, Number(flags.first) + k)),
  );
  const cell = `${mean(scores).toFixed(3)} (${count})`;
  console.error(algorithm, column, cell);
  return cell;
}

const text = table(
  ["optimizer", ...columns.map((column) => column.replace("x", " × "))],
  [
    ...algorithms.map((algorithm) => [`\`${algorithm}\``, ...columns.map((column) => scoreColumn(algorithm, column))]),
    ...Object.entries(PEERS).map(([name, scores]) => [
      name,
      ...columns.map((column) => scores[COLUMNS.indexOf(column)]?.toFixed(2) ?? ""),
    ]),
  ],
);
console.log(text);
if (flags.write) writeBetweenMarkers("benchmarks.md", "bbob", text);
