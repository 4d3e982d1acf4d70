// node bench/linear/peer.ts [small|hard|FILE]
// Times a whole call, from the text to the result, beside SciPy's milp on the finished matrix. FILE is a JSON list of
// {name, problem}, of which the linear ones are taken. Needs python3 with SciPy.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { buildProblem } from "../../src/evaluate/problem.ts";
import type { ExpressionSpec } from "../../src/model/spec.ts";
import { matrixFormOf } from "../../src/model/structure/index.ts";
import { optimize, type Result } from "../../src/run/index.ts";
import { figure, table } from "../markdown.ts";
import { cpuTime, geometricMean } from "../timing.ts";
import { MODELS } from "./models.ts";

/** Shorter times count as this, on both sides. */
const FLOOR_MS = 20;

const [source = "small"] = process.argv.slice(2);
const entries: { name: string; problem: ExpressionSpec }[] = MODELS[source]
  ? Object.entries(MODELS[source]).map(([name, build]) => ({ name, problem: build() }))
  : JSON.parse(readFileSync(source, "utf8"));
const linear = entries.flatMap((entry) => {
  const { model } = buildProblem(entry.problem);
  const form = model && matrixFormOf(model);
  return form && !form.squares ? [{ ...entry, form, sign: model.sign }] : [];
});

const asLists = (_: string, value: unknown): unknown =>
  ArrayBuffer.isView(value) ? Array.from(value as Float64Array) : value;
const input = linear.map(({ form }) => JSON.stringify(form, asLists)).join("\n");
const answers: { value: number | null; seconds: number }[] = execFileSync(
  "python3",
  [join(import.meta.dirname, "milp.py")],
  { input },
)
  .toString()
  .split("\n")
  .filter((line) => line.startsWith("{"))
  .map((line) => JSON.parse(line));

const ratios: number[] = [];
const rows = linear.map(({ name, problem, sign }, k) => {
  const results: Result[] = [];
  const ours = cpuTime(() => results.push(optimize({ problem, seed: 1 }))) / 1e6;
  const [{ verdict, best }] = results;
  const { value, seconds } = answers[k];
  ratios.push(Math.max(FLOOR_MS, ours) / Math.max(FLOOR_MS, 1000 * seconds));
  return [
    name,
    verdict,
    best.value.toPrecision(8),
    value === null ? "none" : (sign * value).toPrecision(8),
    figure(ours),
    figure(1000 * seconds),
  ];
});
console.log(table(["model", "verdict", "value", "milp's value", "ms", "milp's ms"], rows));
console.log(`\nGeometric mean of the ratios, with a floor of ${FLOOR_MS} ms: ${geometricMean(ratios).toFixed(2)}`);
