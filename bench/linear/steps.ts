// node --expose-gc bench/linear/steps.ts [large|hard|small] [REGEXP]
// Runs one request step by step: the time to compile, the longest step, the memory held, and the time of a work unit.

import { finalResult, type Run, startRun } from "../../src/run/index.ts";
import { withHighs } from "../../src/solvers/exact/highs/index.ts";
import { figure, table } from "../markdown.ts";
import { cpuTime } from "../timing.ts";
import { MODELS } from "./models.ts";

const [group = "large", only = ""] = process.argv.slice(2);

/** What is alive in JavaScript and in Wasm. */
function heldBytes(): number {
  globalThis.gc?.();
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

const idle = heldBytes();
withHighs(() => null);
const rows = Object.entries(MODELS[group])
  .filter(([name]) => new RegExp(only).test(name))
  .map(([name, build]) => {
    const runs: Run[] = [];
    const problem = build();
    const compiling = cpuTime(() => runs.push(startRun({ problem, seed: 1 }, "request")));
    const [run] = runs;
    let [total, longest, held] = [0, 0, 0];
    while (run.stopReason === null) {
      const time = cpuTime(() => run.advance({ work: 1e7 }));
      [total, longest] = [total + time, Math.max(longest, time)];
      if (time === longest) held = Math.max(held, heldBytes() - idle);
    }
    const { verdict, best, gap } = finalResult(run);
    const figures = [
      compiling / 1e6,
      total / 1e6,
      longest / 1e6,
      total / run.work,
      held / 1e6,
      run.save().length / 1e6,
    ];
    return [
      name,
      verdict,
      best.feasible ? best.value.toPrecision(8) : "none",
      gap?.toExponential(1) ?? "none",
      ...figures.map(figure),
    ];
  });
const header = [
  "model",
  "verdict",
  "value",
  "gap",
  "compile ms",
  "solve ms",
  "longest step ms",
  "ns a unit",
  "MB held",
  "MB saved",
];
console.log(table(header, rows));
