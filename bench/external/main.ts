// npm run bench:external -- [--seeds N] [--dimension D] [--budget N] [--python PATH] [--write]
// CEC2013 on a small budget, with the solver seeing an `external` problem. --write updates the table in the docs.
import { parseArgs } from "node:util";
import { CEC2013_FUNCTIONS } from "../../src/evaluate/cec2013/index.ts";
import { ALGORITHM_NAMES } from "../../src/solvers/algorithms.ts";
import { FIRST_SEED, scoreOf } from "../cec2013/protocol.ts";
import { mean } from "../cec2013/results.ts";
import { table, writeBetweenMarkers } from "../markdown.ts";
import { cec2013Outside } from "../outside.ts";
import { type Contestant, findPython, scipy, service } from "./contestants.ts";

const { values: flags } = parseArgs({
  options: {
    seeds: { type: "string", default: "11" },
    dimension: { type: "string", default: "10" },
    budget: { type: "string" },
    python: { type: "string" },
    write: { type: "boolean", default: false },
  },
});

function count(flag: string, text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new Error(`--${flag} takes a whole number above 0, not "${text}".`);
  return Number(text);
}

const dimension = count("dimension", flags.dimension);
const budget = flags.budget === undefined ? 100 * dimension : count("budget", flags.budget);
const seeds = Array.from({ length: count("seeds", flags.seeds) }, (_, k) => FIRST_SEED + k);

interface Outcome {
  error: number;
  roundTrips: number;
}

async function perform(contestant: Contestant, n: number, seed: number): Promise<Outcome> {
  const objective = cec2013Outside(n, dimension);
  const outcome = { error: Number.POSITIVE_INFINITY, roundTrips: 0 };
  const evaluate = (points: number[][]): number[] => {
    const values = objective.evaluate(points);
    outcome.error = Math.min(outcome.error, Math.min(...values) - objective.optimum);
    outcome.roundTrips++;
    return values;
  };
  await contestant.solve({ dimension, budget, seed, evaluate });
  return outcome;
}

/** One list of outcomes for each function. */
async function compete(contestant: Contestant): Promise<{ name: string; outcomes: Outcome[][] }> {
  console.error(contestant.name);
  const outcomes = CEC2013_FUNCTIONS.map((): Outcome[] => []);
  for (const [k, runs] of outcomes.entries())
    for (const seed of seeds) runs.push(await perform(contestant, k + 1, seed));
  contestant.close?.();
  return { name: contestant.name, outcomes };
}

function medianError(runs: Outcome[]): number {
  return runs.map(({ error }) => error).sort((a, b) => a - b)[runs.length >> 1];
}

const python = flags.python ?? findPython();
const peers = [
  await compete(scipy(python, "SciPy DE, defaults", {})),
  await compete(
    scipy(python, "SciPy DE, `popsize=2`, batched", { popsize: 2, updating: "deferred", vectorized: true }),
  ),
];
const ours = [];
for (const algorithm of ALGORITHM_NAMES) ours.push(await compete(service(algorithm)));

const rows = [...ours, ...peers].map(({ name, outcomes }) => [
  name,
  mean(outcomes.flat().map(({ error }) => scoreOf(error))).toFixed(3),
  ...peers.map((peer) =>
    peer.name === name ? "" : outcomes.filter((runs, k) => medianError(runs) < medianError(peer.outcomes[k])).length,
  ),
  Math.round(mean(outcomes.flat().map(({ roundTrips }) => roundTrips))),
]);
const header = ["Solver", "Score", "Wins over default DE", "Wins over batched DE", "Round trips"];
const caption = `D = ${dimension}, ${budget} evaluations, ${seeds.length} seeds from ${FIRST_SEED}:`;
const text = `${caption}\n\n${table(header, rows)}`;
console.log(text);
if (flags.write) writeBetweenMarkers("benchmarks.md", "external", text);
