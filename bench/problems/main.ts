// npm run bench:problems -- [FILE] [--seeds N] [--algorithm NAME] [--only REGEXP] [--verbose]
// Solves problems with default settings and without telling the solver their optimum.
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { optimize, type Result } from "../../src/run/index.ts";
import type { AlgorithmName } from "../../src/solvers/algorithms.ts";
import type { Entry } from "./entry.ts";
import { PROBLEMS } from "./set/index.ts";

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    seeds: { type: "string", default: "3" },
    "first-seed": { type: "string", default: "1" },
    algorithm: { type: "string", default: "ipog-mvmo" },
    only: { type: "string", default: "" },
    verbose: { type: "boolean", default: false },
  },
});

/** The evaluations after which the problem was solved; undefined if it never was. */
function solvedAfter({ problem, optimum, tolerance }: Entry, { best, trace }: Result): number | undefined {
  const sign = problem.sense === "maximize" ? -1 : 1;
  const solves = (row: { value: number; violation: number }): boolean =>
    row.violation <= 1e-6 && sign * (row.value - optimum) <= tolerance;
  return solves(best) ? trace.find(solves)?.evaluations : undefined;
}

const file = positionals[0] && resolve(process.env.INIT_CWD ?? ".", positionals[0]);
const entries: Entry[] = file ? JSON.parse(readFileSync(file, "utf8").replace(/^\uFEFF/, "")) : PROBLEMS;
const seeds = Array.from({ length: Number(flags.seeds) }, (_, k) => Number(flags["first-seed"]) + k);
const seconds: number[] = [];
let solved = 0;

for (const entry of entries.filter(({ name }) => new RegExp(flags.only).test(name))) {
  const outcomes = seeds.map((seed) => {
    const before = process.threadCpuUsage();
    const result = optimize({ problem: entry.problem, seed, algorithm: flags.algorithm as AlgorithmName });
    const { user, system } = process.threadCpuUsage(before);
    seconds.push((user + system) / 1e6);
    const after = solvedAfter(entry, result);
    if (after !== undefined) solved++;
    return after ?? `missed (${result.best.value.toPrecision(9)}${result.best.feasible ? "" : ", infeasible"})`;
  });
  if (flags.verbose || outcomes.some((outcome) => typeof outcome === "string")) {
    console.log(`${entry.name.padEnd(28)} ${seconds.at(-1)?.toFixed(2)} s  ${outcomes.join("  ")}`);
  }
}

seconds.sort((a, b) => a - b);
const times = `median ${seconds[seconds.length >> 1]?.toFixed(2)} s, longest ${seconds.at(-1)?.toFixed(2)} s of CPU`;
console.log(
  `${flags.algorithm} solved ${solved} of ${seconds.length} runs (${((100 * solved) / seconds.length).toFixed(1)}%); ${times}`,
);
