// npm run bench:fits -- [--seeds N] [--only REGEXP] [--nist FILE] [--rows]
// Fits the project's own set with no guess. With --nist it times the NIST fits of a JSON file against SciPy instead, and
// with --rows it shows how the time grows with the table. Both may be given.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import type { FitSpec } from "../../src/model/spec.ts";
import { optimize, type Result } from "../../src/run/index.ts";
import { figure, table } from "../markdown.ts";
import { cpuTime, cpuTimePerCall } from "../timing.ts";
import { even } from "./set/case.ts";
import { CASES } from "./set/index.ts";
import { referenceLoss, synthesise } from "./synthetic.ts";

const PYTHON = process.env.PYTHON ?? "python3";
/** A loss within this share of the reference has reached it. */
const AGREEMENT = 1e-6;
/** A parameter is the expected one if it lies within this many standard errors of the truth. */
const EXPECTED_ERRORS = 6;
const WARM_UP_SEEDS = 5;
const ROW_COUNTS = [10_000, 30_000, 100_000];
const GROWING = ["two-lifetimes", "overlapping", "ring-down", "hinge-years", "cubic-in-years"];

const { values: flags } = parseArgs({
  options: {
    seeds: { type: "string", default: "3" },
    "first-seed": { type: "string", default: "1" },
    only: { type: "string", default: "" },
    /** A list of {name, source, problem, parameters}. */
    nist: { type: "string" },
    rows: { type: "boolean", default: false },
  },
});
const seeds = Array.from({ length: Number(flags.seeds) }, (_, k) => k + Number(flags["first-seed"]));

function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

function timed(problem: FitSpec, seed: number): { result: Result; milliseconds: number } {
  let result!: Result;
  const nanoseconds = cpuTime(() => {
    result = optimize({ problem, seed });
  });
  return { result, milliseconds: nanoseconds / 1e6 };
}

function runOwnSet(): void {
  const runs = CASES.filter(({ name }) => new RegExp(flags.only).test(name)).flatMap((entry) => {
    const own = seeds.map((seed) => {
      const synthetic = synthesise(entry, seed);
      const { result, milliseconds } = timed(synthetic.problem, seed);
      const solved = result.best.value <= referenceLoss(synthetic) * (1 + AGREEMENT) + (entry.noise ? 0 : 1e-20);
      const strays = (result.fit?.parameters ?? []).filter(
        ({ value, standardError }, k) =>
          Math.abs(value - synthetic.truth[k]) > EXPECTED_ERRORS * (standardError ?? Infinity) + 1e-9 * Math.abs(value),
      );
      const notes = [
        solved ? [] : "MISSED",
        result.verdict,
        result.findings.map(({ code }) => code),
        strays.map(({ name }) => `${name}?`),
      ];
      return { solved, settled: result.verdict !== "unsettled", milliseconds, note: notes.flat().join(" ") };
    });
    const notes = own.flatMap(({ note }, k) => (note === "converged" ? [] : `${seeds[k]}: ${note}`));
    console.log(
      `${entry.name.padEnd(22)}${figure(median(own.map((run) => run.milliseconds))).padStart(8)} ms  ${notes.join("; ")}`,
    );
    return own;
  });
  const count = (test: (run: (typeof runs)[number]) => boolean): number => runs.filter(test).length;
  console.log(
    `Solved ${count((run) => run.solved)} of ${runs.length}, in a median of ${figure(median(runs.map((run) => run.milliseconds)))} ms.`,
  );
  console.log(
    `${count((run) => !run.settled)} were unsettled, and ${count((run) => run.settled && !run.solved)} wrongly converged.`,
  );
}

function scipyMilliseconds(entries: readonly object[]): number[] {
  const output = execFileSync(PYTHON, [join(import.meta.dirname, "scipy_peer.py")], {
    input: JSON.stringify(entries),
    encoding: "utf8",
  });
  return JSON.parse(output).map((seconds: number) => seconds * 1000);
}

function timeAgainstScipy(file: string): void {
  const all: { name: string; source: string; problem: FitSpec }[] = JSON.parse(
    readFileSync(resolve(process.env.INIT_CWD ?? ".", file), "utf8"),
  );
  const entries = all.filter(({ source }) => source.startsWith("NIST"));
  for (let seed = 0; seed < WARM_UP_SEEDS; seed++) for (const { problem } of entries) optimize({ problem, seed });
  // The two take turns, so that a change in the machine's load falls on both.
  const turns = seeds.map((seed) => ({
    ours: entries.map(({ problem }) => cpuTimePerCall(() => optimize({ problem, seed }), 2e7) / 1e6),
    theirs: scipyMilliseconds(entries),
  }));
  const [ours, theirs] = (["ours", "theirs"] as const).map((side) =>
    entries.map((_, k) => median(turns.map((turn) => turn[side][k]))),
  );
  const ratios = ours.map((time, k) => time / theirs[k]);
  const rows = entries.map(({ name }, k) => [name, ...[ours[k], theirs[k], ratios[k]].map(figure)]);
  console.log(
    table(
      ["fit", "ipog, ms", "curve_fit, ms", "ratio"],
      [...rows, ["median", ...[ours, theirs, ratios].map(median).map(figure)]],
    ),
  );
  console.log(`The ratio of the medians is ${figure(median(ours) / median(theirs))}.`);
}

function timeByRows(): void {
  const rows = CASES.filter(({ name }) => GROWING.includes(name)).map((entry) => {
    const [[input, spacing]] = Object.entries(entry.inputs);
    const column = spacing(Math.random);
    const times = ROW_COUNTS.map((count) => {
      const { problem } = synthesise(
        { ...entry, inputs: { [input]: even(column[0], column[column.length - 1], count) } },
        1,
      );
      return median(seeds.map((seed) => timed(problem, seed).milliseconds));
    });
    return [entry.name, ...times.map(figure), figure(times[times.length - 1] / times[0])];
  });
  console.log(table(["fit, ms", ...ROW_COUNTS.map((count) => `${figure(count)} rows`), "growth"], rows));
}

if (flags.nist) timeAgainstScipy(flags.nist);
if (flags.rows) timeByRows();
if (!flags.nist && !flags.rows) runOwnSet();
