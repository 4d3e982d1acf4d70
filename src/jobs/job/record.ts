import type { Failure, JobStatus } from "../../schema/job.ts";
import type { TaskRecord } from "../shared/record.ts";
import type { Layout } from "../shared/store.ts";

/** The blobs are "problem" and "settings" (JSON, written once), "checkpoint", and "result" (JSON). */
export const JOB_LAYOUT: Layout = {
  upgrades: ["ALTER TABLE told ADD COLUMN constraints TEXT"],
  tables: `
    CREATE TABLE told (trial INTEGER PRIMARY KEY, value REAL, constraints TEXT);
    CREATE TABLE resumes (key TEXT PRIMARY KEY, additionalEvaluations INTEGER NOT NULL);`,
};

/** The study that a job runs for, and the number of the run. */
export interface StudyLink {
  id: string;
  index: number;
}

export interface JobRecord extends TaskRecord {
  status: JobStatus | "deleted";
  external: boolean;
  evaluations: number;
  maxEvaluations: number;
  failure: Failure | null;
  /** Slices that were begun and not finished since the last that was; see strikes.ts. */
  strikes: number;
  /** A study's run takes its place in the quota from the study, and reports to it instead of the owner. */
  study: StudyLink | null;
}

export interface NewJob {
  /** A ProblemSpec as JSON. */
  problem: string;
  /** RunSettings as JSON, with the seed and the budget settled. */
  settings: string;
  maxEvaluations: number;
  external: boolean;
  study: StudyLink | null;
}

export function hasEnded(status: JobRecord["status"]): boolean {
  return status !== "running" && status !== "waiting" && status !== "paused";
}
