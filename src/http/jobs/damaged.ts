// What stands in for a job or study whose storage cannot be read. Only its id is known, so its times are the present.
import type { Snapshot } from "../../jobs/contracts.ts";
import type { Kind } from "../../jobs/ids.ts";
import { timesOf } from "../../jobs/shared/record.ts";
import type { StudyView } from "../../schema/study.ts";

export function damageDetail(kind: Kind): string {
  return `The ${kind}'s stored data is damaged or from a later release. Restore it from a backup, or delete the ${kind}.`;
}

function timesNow(): ReturnType<typeof timesOf> {
  return timesOf({ createdAt: Date.now(), updatedAt: Date.now() });
}

export function damagedJob(id: string): Snapshot {
  const failure = { code: "slice-failed", detail: damageDetail("job") } as const;
  const job = {
    id,
    status: "failed",
    ...timesNow(),
    evaluations: 0,
    maxEvaluations: 0,
    result: null,
    failure,
  } as const;
  return { job, revision: Number.MAX_SAFE_INTEGER };
}

/** A study has no status "failed", and released clients refuse a status that they do not know. */
export function damagedStudy(id: string): StudyView {
  const counts = { completedRuns: 0, failedRuns: 0, totalRuns: 0 };
  const warnings = [damageDetail("study")];
  return { id, status: "cancelled", ...timesNow(), seed: "", ...counts, rows: [], engineVersions: [], warnings };
}
