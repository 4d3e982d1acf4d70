// npm run bench:proofs -- FILE [--only REGEXP] [--seed N] [--job SECONDS] [--verbose]
// Solves each problem of a JSON list by one default request, and gives the shares solved and proven, by size. With
// --job, each gets a job whose budget is that many seconds of work, at 1e9 units a second.
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { Coordinates } from "../../src/run/coordinates.ts";
import { finalResult, type Run, startRun } from "../../src/run/index.ts";
import { workPerEvaluation } from "../../src/run/plan.ts";
import { table } from "../markdown.ts";
import type { Entry } from "../problems/entry.ts";
import { type Judgement, judge } from "./judge.ts";

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    only: { type: "string", default: "" },
    seed: { type: "string", default: "1" },
    job: { type: "string" },
    verbose: { type: "boolean", default: false },
  },
});
if (positionals.length !== 1)
  throw new Error("Give the path of a JSON list of problems, as in bench/problems/entry.ts.");

const SIZES = [
  ["Up to 30", 0, 30],
  ["31 to 100", 31, 100],
  ["Over 100", 101, Infinity],
  ["All", 0, Infinity],
] as const;

function solve({ problem }: Entry): Run {
  const request = { problem, seed: Number(flags.seed) };
  const run = startRun(request, "request");
  if (flags.job === undefined) return run;
  const perEvaluation = workPerEvaluation(new Coordinates(run.problem).space, run.plan);
  return startRun({ ...request, maxEvaluations: Math.floor((1e9 * Number(flags.job)) / perEvaluation) }, "job");
}

const path = resolve(process.env.INIT_CWD ?? ".", positionals[0]);
const entries: Entry[] = JSON.parse(readFileSync(path, "utf8").replace(/^\uFEFF/, ""));
const rows: (Judgement & { dimension: number; seconds: number })[] = [];
for (const entry of entries.filter(({ name }) => new RegExp(flags.only).test(name))) {
  const before = process.threadCpuUsage();
  const run = solve(entry);
  run.advance();
  const { user, system } = process.threadCpuUsage(before);
  const result = finalResult(run);
  const row = { ...judge(entry, run, result), dimension: run.problem.dimension, seconds: (user + system) / 1e6 };
  rows.push(row);
  if (!flags.verbose && row.solved && !row.falseClaim) continue;
  const value = result.best.feasible ? result.best.value.toPrecision(7) : "no feasible point";
  const fault = row.falseClaim ? " FALSE CLAIM" : row.solved ? "" : ` MISSED ${entry.optimum}`;
  const effort = `${row.seconds.toFixed(2)} s, ${(run.work / 1e9).toFixed(2)}e9 units`;
  console.log(
    `${entry.name.padEnd(28)} ${effort}  ${result.verdict} ${value}, bound ${result.bound?.toPrecision(7)}${fault}`,
  );
}

const lines = SIZES.map(([label, least, most]) => {
  const group = rows.filter(({ dimension }) => dimension >= least && dimension <= most);
  const share = (key: keyof Judgement): string => {
    const count = group.filter((row) => row[key]).length;
    return count === 0 ? "0" : `${count} (${Math.round((100 * count) / group.length)}%)`;
  };
  const median = group.map(({ seconds }) => seconds).sort((a, b) => a - b)[group.length >> 1] ?? 0;
  return [
    label,
    group.length,
    share("solved"),
    share("proven"),
    share("falseClaim"),
    share("wrongYetConverged"),
    `${median.toFixed(2)} s`,
  ];
});
console.log(
  table(["variables", "problems", "solved", "proven", "false claims", "wrong yet `converged`", "median CPU"], lines),
);
