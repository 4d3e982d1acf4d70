// Stores jobs and studies on the real server, kills it, and writes its storage down as a fixture that every later
// release must open and finish. Run it once for each engine version, as that is released, and never change the file.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { DatabaseSync } from "node:sqlite";
import { gzipSync } from "node:zlib";
import { ENGINE_VERSION } from "../src/run/index.ts";
import { JobClient, storedObjects } from "../test/support/jobs.ts";
import { startServer } from "../test/support/server.ts";
import { States } from "./fixture/states.ts";

const TOO_MANY_STRIKES = 1000;

const packed = (bytes: Uint8Array | string): { gzip: string } => ({ gzip: gzipSync(bytes).toString("base64") });

function recordOf(database: DatabaseSync): { owner: string; id?: string; status?: string } {
  return JSON.parse(String(database.prepare("SELECT json FROM record").get()?.json));
}

function dump(database: DatabaseSync): { name: string; schema: unknown[]; rows: Record<string, unknown[][]> } {
  const ours = "SELECT type, name, sql FROM sqlite_master WHERE name NOT GLOB '_*' AND name NOT GLOB 'sqlite_*'";
  const parts = database.prepare(ours).all();
  const rowsOf = (table: unknown): unknown[][] =>
    Array.from(database.prepare(`SELECT * FROM ${table}`).iterate(), (row) =>
      Object.values(row).map((value) => (value instanceof Uint8Array ? packed(value) : value)),
    );
  const { owner, id } = recordOf(database);
  return {
    name: id ? `${owner}/${id}` : owner,
    schema: parts.map(({ sql }) => sql),
    rows: Object.fromEntries(parts.filter(({ type }) => type === "table").map(({ name }) => [name, rowsOf(name)])),
  };
}

// Slices this short leave everything in mid-run.
const server = await startServer({ vars: { JOB_SLICE_WORK: 20_000, STUDY_PARALLEL_RUNS: 1 } });
try {
  const api = new JobClient(server);
  const states = new States(api);

  // A job fails for good once its slices have taken the server down too often.
  const doomed = await states.addDoomedJob();
  await server.kill();
  for (const database of storedObjects(server, "Job")) {
    database.prepare("UPDATE record SET json = json_replace(json, '$.strikes', ?)").run(TOO_MANY_STRIKES);
  }
  await server.restart();
  await api.finish(doomed);

  await states.addEndedJobs();
  await states.addPausedJobs();
  await states.addExternalJobs();
  await states.addEndedStudies();

  // What this release answers about all that is at rest, by path. Later ones may only add to it.
  const answers: Record<string, unknown> = {};
  const paths = [
    ...states.jobs.flatMap(({ id }) => [`/v1/jobs/${id}`, `/v1/jobs/${id}/request`]),
    ...states.studies.flatMap(({ id }) => [`/v1/studies/${id}`, `/v1/studies/${id}/runs`]),
  ];
  for (const path of paths) answers[path] = await api.call("GET", path);
  for (const job of states.jobs.filter(({ status }) => status === "waiting")) {
    answers[`/v1/jobs/${job.id}/ask`] = { trials: await api.ask(job) };
  }

  await states.addRunning();
  await server.kill();

  const { jobs, studies } = states;
  const records = ["Job", "Study"].flatMap((name) => Array.from(storedObjects(server, name), recordOf));
  for (const { id, name, status } of [...jobs, ...studies]) {
    const stored = records.find((record) => record.id === id)?.status;
    if (stored !== status) throw new Error(`"${name}" should be ${status}, but is ${stored}.`);
  }
  const [JOBS, OWNERS, STUDIES] = ["Job", "Owner", "Study"].map((name) =>
    Array.from(storedObjects(server, name), dump),
  );
  const objects = { JOBS, OWNERS, STUDIES };
  const fixture = { engineVersion: ENGINE_VERSION, jobs, studies, answers: packed(JSON.stringify(answers)), objects };
  const path = join(import.meta.dirname, `../test/workerd/jobs/fixtures/${ENGINE_VERSION}-states.json`);
  writeFileSync(path, `${JSON.stringify(fixture)}\n`);
  console.log(`Wrote ${path}`);
} finally {
  await server.stop();
}
