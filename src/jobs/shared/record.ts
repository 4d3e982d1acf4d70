// The stored fields that jobs and studies have in common.
import { JOB_LIMITS } from "../../schema/job-limits.ts";
import type { Address } from "../ids.ts";

export const RETENTION_MS = JOB_LIMITS.retentionDays * 86_400_000;

/** What the owner's roster knows of a job or study. */
export type Activity = "running" | "idle" | "gone";

export interface TaskRecord extends Address {
  /** "deleted" marks a record that is kept only until its deletion has been reported. */
  status: string;
  createdAt: number;
  updatedAt: number;
  /** Counts changes. */
  revision: number;
  /** The activity that was last acknowledged. */
  reported: Activity | null;
}

export interface Watch {
  waitMs: number;
  /** Wait for a revision beyond this one. Without it, wait while the status is "running". */
  after?: number;
}

export function newRecord({ owner, id }: Address): TaskRecord & { status: "running" } {
  const now = Date.now();
  return { owner, id, status: "running", createdAt: now, updatedAt: now, revision: 1, reported: null };
}

export function timesOf({
  createdAt,
  updatedAt,
}: Pick<TaskRecord, "createdAt" | "updatedAt">): Record<"createdAt" | "updatedAt" | "expiresAt", string> {
  const iso = (time: number): string => new Date(time).toISOString();
  return { createdAt: iso(createdAt), updatedAt: iso(updatedAt), expiresAt: iso(updatedAt + RETENTION_MS) };
}
