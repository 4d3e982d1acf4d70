// Stores jobs and a study on the real server, kills it, and writes its storage down as a fixture that every later
// release must open and finish. Run it once for each engine version, as that is released, and never change the file.
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { DatabaseSync } from "node:sqlite";
import { Command } from "commander";
import { readCheckpoint, writeCheckpoint } from "../src/run/checkpoint.ts";
import { ENGINE_VERSION, type RunRequest } from "../src/run/index.ts";
import { JobClient, storedObjects } from "../test/support/jobs.ts";
import { startServer } from "../test/support/server.ts";

const { label, port } = new Command("node scripts/write-job-fixture.ts")
  .option("--label <version>", "store the jobs as if this engine version had run them", ENGINE_VERSION)
  .option("--port <number>", "the server's port (default: a free one)", Number)
  .parse()
  .opts<{ label: string; port?: number }>();

const variables = [
  { name: "x", size: 2, lower: -5, upper: 4 },
  { name: "n", lower: 0, upper: 9, integer: true },
];
const problem: RunRequest["problem"] = {
  kind: "expression",
  expression: "sum((x[i] - c[i])^2 - 3*cos(5*x[i]) for i in 0..1) + (n - 3.4)^2",
  variables,
  constraints: ["x[0] + x[1] <= n - 2"],
  data: { c: [1.5, -0.25] },
};
const requests = {
  completed: { problem, seed: 1, maxEvaluations: 40 },
  paused: { problem, seed: 2, maxEvaluations: 5000 },
  waiting: {
    problem: { kind: "external", variables },
    seed: 3,
    maxEvaluations: 40,
    start: [
      [0, 0, 0],
      [1, 1, 1],
    ],
  },
  running: {
    problem: { kind: "cec2013", function: 15, dimension: 10 },
    algorithm: "mvmo",
    seed: 4,
    maxEvaluations: 20_000,
  },
} satisfies Record<string, RunRequest>;

function relabel(name: unknown, bytes: Uint8Array): Uint8Array {
  if (name === "checkpoint") return writeCheckpoint({ ...readCheckpoint(bytes), engineVersion: label });
  const field = (version: string): string => `"engineVersion":"${version}"`;
  return Buffer.from(Buffer.from(bytes).toString().replace(field(ENGINE_VERSION), field(label)));
}

function dump(database: DatabaseSync): { name: string; schema: unknown[]; rows: Record<string, unknown[][]> } {
  const ours = "SELECT type, name, sql FROM sqlite_master WHERE name NOT GLOB '_*' AND name NOT GLOB 'sqlite_*'";
  const parts = database.prepare(ours).all();
  const rowsOf = (table: unknown): unknown[][] =>
    Array.from(database.prepare(`SELECT * FROM ${table}`).iterate(), (row) =>
      Object.values(row).map((value) =>
        value instanceof Uint8Array ? { base64: Buffer.from(relabel(row.name, value)).toString("base64") } : value,
      ),
    );
  const { owner, id } = JSON.parse(String(database.prepare("SELECT json FROM record").get()?.json));
  return {
    name: id ? `${owner}/${id}` : owner,
    schema: parts.map(({ sql }) => sql),
    rows: Object.fromEntries(parts.filter(({ type }) => type === "table").map(({ name }) => [name, rowsOf(name)])),
  };
}

// Slices this short leave everything in mid-run.
const server = await startServer({ port, vars: { JOB_SLICE_WORK: 20_000, STUDY_PARALLEL_RUNS: 1 } });
try {
  const api = new JobClient(server);
  const completed = await api.finish(await api.start(requests.completed));
  const paused = await api.control(await api.reach(await api.start(requests.paused), 100), "pause");
  const waiting = await api.tell(await api.start(requests.waiting), [{ id: 2, value: 3 }]);
  const running = await api.reach(await api.start(requests.running), 100);
  const studyRequest = { problems: [problem], algorithms: ["mvmo" as const], runs: 6, seed: 5, maxEvaluations: 200 };
  const study = await api.reachRuns(await api.startStudy(studyRequest), 1);
  await server.kill();

  const jobs = Object.entries({ completed, paused, waiting, running }).map(([status, job]) => {
    if (job.status !== status) throw new Error(`The job that should be ${status} is ${job.status}.`);
    const { id, evaluations, result } = job;
    return { id, status, evaluations, best: result?.best, request: requests[job.status as keyof typeof requests] };
  });
  const [JOBS, OWNERS, STUDIES] = ["Job", "Owner", "Study"].map((name) =>
    Array.from(storedObjects(server, name), dump),
  );
  const fixture = { engineVersion: label, jobs, study: { id: study.id }, objects: { JOBS, OWNERS, STUDIES } };
  const path = join(import.meta.dirname, `../test/workerd/jobs/fixtures/${label}.json`);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, `${JSON.stringify(fixture)}\n`);
  console.log(`Wrote ${path}`);
} finally {
  await server.stop();
}
