// Where a job stands.
import { describeVerdict } from "../../../report/wording.ts";
import type { JobStatus, JobView } from "../../../schema/job.ts";
import { announce, byId, setText } from "../dom.ts";
import { formatCount, formatNumber } from "../format.ts";

const STATUSES: Record<JobStatus, string> = {
  running: "Running",
  waiting: "Waiting for values",
  paused: "Paused",
  completed: "Completed",
  cancelled: "Cancelled",
  failed: "Failed",
};

const STOPS = { target: "reached its target", exhausted: "no more were needed", budget: "" };

export function showPill(pill: HTMLElement, status: JobStatus): void {
  pill.dataset.status = status;
  setText(pill, STATUSES[status]);
}

function describeSpending({ evaluations, maxEvaluations, result }: JobView): string {
  const spent = `${formatCount(evaluations)} of ${formatCount(maxEvaluations)} evaluations`;
  if (!result) return spent;
  const stop = result.stopReason && STOPS[result.stopReason];
  return [spent, stop, result.algorithm, `seed ${result.seed}`].filter(Boolean).join(" · ");
}

export function announceStatus({ status, result }: JobView): void {
  const verdict = result?.stopReason ? ` ${describeVerdict(result, formatNumber).headline}.` : "";
  const best = result && status !== "running" ? ` Best value ${formatNumber(result.best.value)}.` : "";
  announce(`${STATUSES[status]}.${verdict}${best}`);
}

export function showStatus(job: JobView | null): void {
  for (const id of ["status", "controls", "spending"]) byId(id).hidden = job === null;
  byId("no-answer").hidden = job !== null;
  byId("downloads").hidden = !job?.result;
  setText(byId("job-notice"), job?.failure?.detail ?? "");
  if (job === null) return;
  showPill(byId("status"), job.status);
  Object.assign(byId("progress"), { max: job.maxEvaluations, value: job.evaluations });
  setText(byId("spent"), describeSpending(job));
}
