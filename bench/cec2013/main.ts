import { availableParallelism } from "node:os";
import { Command, InvalidArgumentError, Option } from "commander";
import { ALGORITHMS } from "../../src/solvers/algorithms.ts";
import { Cache } from "./cache.ts";
import { CONFIGURATIONS, DEFAULT_RUNS } from "./configurations.ts";
import { performAll } from "./pool.ts";
import { missingSeries, writeReport } from "./report.ts";
import { loadResults } from "./results.ts";
import { pendingTasks } from "./schedule.ts";
import { scoreTable } from "./summary-tables.ts";

interface Flags {
  only?: string[];
  dimensions?: string[];
  runs?: number;
  threads: number;
  drop?: string[];
  write: boolean;
}

function wholeNumberFrom(least: number): (text: string) => number {
  return (text) => {
    if (!/^\d+$/.test(text) || Number(text) < least)
      throw new InvalidArgumentError(`Give a whole number from ${least}.`);
    return Number(text);
  };
}

const names = CONFIGURATIONS.map(({ name }) => name);
const command = new Command("npm run bench:cec2013 --")
  .description("Runs the CEC2013 protocol and writes docs/benchmarks.md. Ctrl-C stops it; the same command resumes.")
  .addOption(new Option("--only <configurations...>", "run only these").choices(names))
  .addOption(new Option("--dimensions <dimensions...>", "run only these").choices([...DEFAULT_RUNS.keys()].map(String)))
  .option("--runs <count>", "runs of each function; 0 only reports what is cached", wholeNumberFrom(0))
  .option("--threads <count>", "runs at a time", wholeNumberFrom(1), availableParallelism())
  .addOption(new Option("--drop <configurations...>", "forget their cached runs, and do nothing else").choices(names))
  .option("--no-write", "print the scores and leave docs/ alone")
  .parse();
const flags = command.opts<Flags>();
const cache = new Cache();

async function benchmark(): Promise<void> {
  const configurations = CONFIGURATIONS.filter(({ name }) => flags.only?.includes(name) ?? true);
  const dimensions = [...DEFAULT_RUNS].filter(([dimension]) => flags.dimensions?.includes(String(dimension)) ?? true);
  const tasks = pendingTasks(cache, configurations, new Map(dimensions.map(([d, runs]) => [d, flags.runs ?? runs])));
  // The engine ignores an unknown option, and an ablation would then measure nothing.
  for (const { name, algorithm, options = {} } of new Set(tasks.map((task) => task.configuration))) {
    const unknown = Object.keys(options).find((option) => !(option in ALGORITHMS[algorithm].options));
    if (unknown) command.error(`${name} sets "${unknown}", which is not an option of ${algorithm}.`);
  }
  const stopping = new AbortController();
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => stopping.abort());
  await performAll(tasks, flags.threads, cache, stopping.signal);

  const results = loadResults(cache);
  console.log(scoreTable(results));
  if (!flags.write || results.length === 0) return;
  const missing = missingSeries(results);
  if (missing.length === 0) writeReport(results);
  else console.error(`docs/ is left alone, since it also shows runs that are not cached: ${missing.join(", ")}.`);
}

if (flags.drop) for (const name of flags.drop) cache.drop(name);
else await benchmark();
