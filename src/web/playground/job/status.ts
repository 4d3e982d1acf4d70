// Where a job stands, and what can be done with it.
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

const STOPS = { target: "reached its target", exhausted: "nothing left to try", budget: "" };

export interface Control {
  label: string;
  action: "pause" | "resume";
  body: object;
}

/** A completed job runs longer by as much as its budget so far. */
export function controlFor({ status, result, maxEvaluations }: JobView): Control | null {
  if (status === "running" || status === "waiting") return { label: "Pause", action: "pause", body: {} };
  if (status === "paused") return { label: "Resume", action: "resume", body: {} };
  if (status !== "completed" || result?.stopReason !== "budget") return null;
  return { label: "Run longer", action: "resume", body: { additionalEvaluations: maxEvaluations } };
}

function describeSpending({ evaluations, maxEvaluations, result }: JobView): string {
  const spent = `${formatCount(evaluations)} of ${formatCount(maxEvaluations)} evaluations`;
  if (!result) return spent;
  const stop = result.stopReason && STOPS[result.stopReason];
  return [spent, stop, result.algorithm, `seed ${result.seed}`].filter(Boolean).join(" · ");
}

export function showStatus(job: JobView | null): void {
  for (const id of ["status", "controls", "spending"]) byId(id).hidden = job === null;
  byId("no-answer").hidden = job !== null;
  setText(byId("job-notice"), job?.failure?.detail ?? "");
  const pill = byId("status");
  const isNews = pill.dataset.status !== job?.status;
  pill.dataset.status = job?.status ?? "";
  if (job === null) return;

  const { status, result } = job;
  setText(pill, STATUSES[status]);
  const best = result && status !== "running" ? ` Best value ${formatNumber(result.best.value)}.` : "";
  if (isNews) announce(`${STATUSES[status]}.${best}`);
  Object.assign(byId("progress"), { max: job.maxEvaluations, value: job.evaluations });
  setText(byId("spent"), describeSpending(job));

  const button = byId("control");
  const control = controlFor(job);
  if (control) setText(button, control.label);
  else if (document.activeElement === button) byId("copy-link").focus();
  button.hidden = control === null;
}
