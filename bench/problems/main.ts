// npm run bench:problems -- [FILE] [--seeds N] [--algorithm NAME] [--only REGEXP] [--bounds WIDTH|none] [--beside DIR]
// Solves problems with default settings and without telling the solver their optimum, and checks each verdict.
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import type { ExpressionSpec } from "../../src/model/spec.ts";
import { optimize, type Result, type RunRequest } from "../../src/run/index.ts";
import type { AlgorithmName } from "../../src/solvers/algorithms.ts";
import type { Entry } from "./entry.ts";
import { PROBLEMS } from "./set/index.ts";
import { LARGE } from "./set/large.ts";

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    seeds: { type: "string", default: "3" },
    "first-seed": { type: "string", default: "1" },
    algorithm: { type: "string", default: "ipog-mvmo" },
    only: { type: "string", default: "" },
    /** Replaces the bounds with ±WIDTH, or leaves them out, in the problems whose optimum that does not move. */
    bounds: { type: "string" },
    /** Another checkout, built, whose engine is timed on each problem too. */
    beside: { type: "string" },
    verbose: { type: "boolean", default: false },
  },
});
const fromCaller = (path: string): string => resolve(process.env.INIT_CWD ?? ".", path);

function solves({ problem, optimum, tolerance }: Entry, { best }: Result): boolean {
  return best.feasible && (problem.sense === "maximize" ? -1 : 1) * (best.value - optimum) <= tolerance;
}

function timed(solve: typeof optimize, request: RunRequest): { result: Result; seconds: number } {
  const before = process.threadCpuUsage();
  const result = solve(request);
  const { user, system } = process.threadCpuUsage(before);
  return { result, seconds: (user + system) / 1e6 };
}

/** The old optimum stays feasible, so a run should do at least as well. */
function withBounds(problem: ExpressionSpec): ExpressionSpec {
  if (flags.bounds === undefined) return problem;
  const width = flags.bounds === "none" ? null : Number(flags.bounds);
  const variables = problem.variables.map((variable) => {
    const sizes = [variable.lower, variable.upper].flat(4).map((bound) => Math.abs(bound ?? 0));
    if (variable.lower === variable.upper || (width !== null && Math.max(...sizes) > width)) return variable;
    return { ...variable, lower: width && -width, upper: width };
  });
  return { ...problem, variables };
}

function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

const [file] = positionals;
const entries: Entry[] = file
  ? JSON.parse(readFileSync(fromCaller(file), "utf8").replace(/^\uFEFF/, ""))
  : [...PROBLEMS, ...LARGE];
const other = flags.beside && (await import(pathToFileURL(resolve(fromCaller(flags.beside), "src/run/index.ts")).href));
const seeds = Array.from({ length: Number(flags.seeds) }, (_, k) => Number(flags["first-seed"]) + k);
const runs: { solved: boolean; verdict: string; seconds: number }[] = [];
const otherSeconds: number[] = [];

for (const entry of entries.filter(({ name }) => new RegExp(flags.only).test(name))) {
  const outcomes = seeds.map((seed) => {
    const request = { problem: withBounds(entry.problem), seed, algorithm: flags.algorithm as AlgorithmName };
    const { result, seconds } = timed(optimize, request);
    if (other) otherSeconds.push(timed(other.optimize, request).seconds);
    const solved = solves(entry, result);
    runs.push({ solved, verdict: result.verdict, seconds });
    const miss = solved ? "" : ` MISSED (${result.best.value.toPrecision(9)})`;
    const findings = result.findings.map(({ code }) => ` ${code}`).join("");
    return `${result.verdict} at ${result.evaluations}${miss}${findings}`;
  });
  if (flags.verbose || outcomes.some((outcome) => outcome.includes("MISSED"))) {
    console.log(`${entry.name.padEnd(28)} ${runs.at(-1)?.seconds.toFixed(3)} s  ${outcomes.join(";  ")}`);
  }
}

const seconds = runs.map((run) => run.seconds);
const times = `median ${median(seconds).toFixed(3)} s, longest ${Math.max(...seconds).toFixed(2)} s of CPU`;
console.log(`${flags.algorithm} solved ${runs.filter(({ solved }) => solved).length} of ${runs.length} runs; ${times}`);
for (const verdict of new Set(runs.map((run) => run.verdict))) {
  const group = runs.filter((run) => run.verdict === verdict);
  console.log(`${verdict}: ${group.length}, of which wrong: ${group.filter(({ solved }) => !solved).length}`);
}
if (other) console.log(`The other engine's median: ${median(otherSeconds).toFixed(3)} s`);
