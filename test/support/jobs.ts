// Jobs on a real server, for end-to-end tests, benchmarks and the fixture's script.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { DatabaseSync } from "node:sqlite";
import { setTimeout as sleep } from "node:timers/promises";
import type { RunRequest } from "../../src/run/index.ts";
import type { JobView } from "../../src/schema/job.ts";
import type { StudyRequest, StudyView } from "../../src/schema/study.ts";
import type { TrialResult, Trials } from "../../src/schema/trials.ts";
import type { Server } from "./server.ts";

type Identified = { id: string };

export class JobClient {
  readonly #url: string;

  constructor({ url }: Server) {
    this.#url = url;
  }

  /** Throws unless the answer is a success. No connection is kept, since the server may be killed at any time. */
  async call<Body>(method: string, path: string, body?: unknown, idempotencyKey?: string): Promise<Body> {
    const headers = { Connection: "close", ...(idempotencyKey && { "Idempotency-Key": idempotencyKey }) };
    const response = await fetch(this.#url + path, { method, headers, body: JSON.stringify(body) });
    const text = await response.text();
    if (!response.ok) throw new Error(`${method} ${path} gave ${response.status}: ${text}`);
    return JSON.parse(text || "null");
  }

  start(request: RunRequest): Promise<JobView> {
    return this.call("POST", "/v1/jobs", request);
  }

  read({ id }: Identified, wait = 0): Promise<JobView> {
    return this.call("GET", `/v1/jobs/${id}?wait=${wait}`);
  }

  /** The job, once it has made at least so many evaluations or has stopped. */
  reach(job: Identified, evaluations: number): Promise<JobView> {
    return poll(
      () => this.read(job),
      (now) => now.evaluations >= evaluations || now.status !== "running",
    );
  }

  finish(job: Identified): Promise<JobView> {
    return poll(() => this.read(job, 30), hasStopped);
  }

  control({ id }: Identified, verb: "pause" | "resume" | "cancel"): Promise<JobView> {
    return this.call("POST", `/v1/jobs/${id}/${verb}`);
  }

  async ask({ id }: Identified): Promise<Trials["trials"]> {
    return (await this.call<Trials>("POST", `/v1/jobs/${id}/ask`)).trials;
  }

  tell({ id }: Identified, results: TrialResult[]): Promise<JobView> {
    return this.call("POST", `/v1/jobs/${id}/tell`, { results });
  }

  startStudy(request: StudyRequest): Promise<StudyView> {
    return this.call("POST", "/v1/studies", request);
  }

  readStudy({ id }: Identified, wait = 0): Promise<StudyView> {
    return this.call("GET", `/v1/studies/${id}?wait=${wait}`);
  }

  reachRuns(study: Identified, runs: number): Promise<StudyView> {
    return poll(
      () => this.readStudy(study),
      (now) => now.completedRuns >= runs,
    );
  }

  finishStudy(study: Identified): Promise<StudyView> {
    return poll(() => this.readStudy(study, 30), hasStopped);
  }
}

function hasStopped({ status }: { status: string }): boolean {
  return status !== "running";
}

async function poll<Value>(read: () => Promise<Value>, done: (value: Value) => boolean): Promise<Value> {
  for (;;) {
    const value = await read();
    if (done(value)) return value;
    await sleep(50);
  }
}

/** The database of each object of a class that has stored anything. The server must not be running. */
export function* storedObjects({ persistTo }: Server, className: string): Generator<DatabaseSync> {
  for (const file of readdirSync(persistTo, { recursive: true, encoding: "utf8" }).sort()) {
    if (!new RegExp(`-${className}.[0-9a-f]{64}\\.sqlite$`).test(file)) continue;
    const database = new DatabaseSync(join(persistTo, file));
    if (database.prepare("SELECT 1 FROM sqlite_master WHERE name = 'record'").get()) yield database;
    database.close();
  }
}

/** The file of each job and study by its id, and of each owner by name. The server must not be running. */
export function storedFiles(server: Server): Record<string, string> {
  const files: Record<string, string> = {};
  for (const className of ["Job", "Study", "Owner"]) {
    for (const database of storedObjects(server, className)) {
      const { id, owner } = JSON.parse(String(database.prepare("SELECT json FROM record").get()?.json));
      files[id ?? owner] = String(database.location());
    }
  }
  return files;
}
