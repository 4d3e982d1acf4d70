import { spawnSync } from "node:child_process";
import { join } from "node:path";
import type { Result } from "../../src/run/index.ts";
import { startServer } from "../../test/support/server.ts";
import { figure, table } from "../markdown.ts";
import { RASTRIGIN_BOUND, shiftedRastrigin } from "./rastrigin.ts";
import { MissingPeer } from "./sections.ts";

const ROUNDS = 5;
const PYTHON = process.env.PYTHON ?? "/usr/bin/python3";
const problem = shiftedRastrigin(30);

interface Timing {
  name: string;
  evaluations: number;
  seconds: number;
}

function timeScipy(vectorized: boolean): Timing {
  const settings = JSON.stringify({ shift: problem.data.o, bound: RASTRIGIN_BOUND, vectorized });
  const { status, stdout } = spawnSync(PYTHON, [join(import.meta.dirname, "scipy_peer.py"), settings]);
  if (status !== 0) throw new MissingPeer(`the peer needs SciPy in ${PYTHON}; set PYTHON to use another.`);
  const { evaluations, seconds, version } = JSON.parse(String(stdout));
  const name = `SciPy ${version} \`differential_evolution\`${vectorized ? ", `vectorized=True`" : ""}`;
  return { name, evaluations, seconds };
}

async function timeRequest(url: string): Promise<Timing> {
  const start = performance.now();
  const response = await fetch(`${url}/v1/optimize`, {
    method: "POST",
    // The server may close an idle connection unnoticed while SciPy blocks this process.
    headers: { "content-type": "application/json", connection: "close" },
    // The rate is that of the search, so the run must neither prove its answer nor end early.
    body: JSON.stringify({ problem, seed: 1, stopWhenConverged: false, options: { prove: false } }),
  });
  if (!response.ok) throw new Error(await response.text());
  const { evaluations, algorithm } = (await response.json()) as Result;
  return { name: `\`POST /v1/optimize\`, \`${algorithm}\``, evaluations, seconds: (performance.now() - start) / 1000 };
}

export async function httpSection(): Promise<string> {
  const server = await startServer({ port: Number(process.env.PORT) || undefined });
  const rounds: Timing[][] = [];
  try {
    while (rounds.length < ROUNDS) rounds.push([timeScipy(false), timeScipy(true), await timeRequest(server.url)]);
  } finally {
    await server.stop();
  }
  const rate = ({ evaluations, seconds }: Timing): number => evaluations / seconds;
  const best = rounds[0].map((_, k) => rounds.map((round) => round[k]).sort((a, b) => rate(b) - rate(a))[0]);
  const rows = best.map((timing) => [
    timing.name,
    ...[timing.evaluations, timing.seconds, rate(timing)].map(figure),
    `${figure(rate(timing) / rate(best[1]))}×`,
  ]);
  return table(["optimizer", "evaluations", "seconds", "evaluations a second", "relative"], rows);
}
