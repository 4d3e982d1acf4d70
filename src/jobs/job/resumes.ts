import { RUN_LIMITS } from "../../run/index.ts";
import { keyMismatch, type Reply, refuse } from "../reply.ts";
import type { JobRecord } from "./record.ts";

export interface Resume {
  /** 0 for none. */
  additionalEvaluations: number;
  key: string | null;
}

/** Whether a resume has anything to do. */
export function judgeResume(
  sql: SqlStorage,
  record: JobRecord,
  { additionalEvaluations, key }: Resume,
): Reply<boolean> {
  const [first] = sql.exec("SELECT additionalEvaluations FROM resumes WHERE key = ?", key).toArray();
  if (first) return first.additionalEvaluations === additionalEvaluations ? { value: false } : keyMismatch();
  const { status, failure, maxEvaluations } = record;
  if (status === "cancelled") {
    return refuse("wrong-state", "The job was cancelled. To go on from its result, start a job from its archive.");
  }
  const room = RUN_LIMITS.maxEvaluations - maxEvaluations;
  if (additionalEvaluations > room) {
    const detail = `A job may have ${RUN_LIMITS.maxEvaluations} evaluations in all, which leaves room for ${room} more.`;
    return refuse("invalid-request", detail, "/additionalEvaluations");
  }
  if (additionalEvaluations > 0 || status === "paused" || failure?.code === "slice-failed") return { value: true };
  if (status === "running" || status === "waiting") return { value: false };
  return refuse("wrong-state", `The job has ${status}. To go on, send {"additionalEvaluations": N}.`);
}

export function rememberResume(sql: SqlStorage, { additionalEvaluations, key }: Resume): void {
  if (key !== null) sql.exec("INSERT INTO resumes VALUES (?, ?)", key, additionalEvaluations);
}
