// What can be done with a job, in the answer and in the list alike.
import type { JobView } from "../../../schema/job.ts";
import { call } from "../api.ts";
import { setText } from "../dom.ts";
import { jobPath } from "./follow.ts";

export interface Control {
  label: string;
  action: "pause" | "resume" | "cancel";
  body: object;
}

/** A button, and the control that it stands for as the job is now. */
export type ControlButton = [button: HTMLElement, controlOf: (job: JobView) => Control | null];

/** A job that has ended without a proof runs longer by as much as its budget so far. */
export function pauseOrResume({ status, result, failure, maxEvaluations }: JobView): Control | null {
  if (status === "running" || status === "waiting") return { label: "Pause", action: "pause", body: {} };
  if (status === "paused" || failure?.code === "slice-failed") return { label: "Resume", action: "resume", body: {} };
  const isOpen = result?.verdict === "converged" || (result?.verdict === "unsettled" && result.stopReason === "budget");
  if (status !== "completed" || !isOpen) return null;
  return { label: "Run longer", action: "resume", body: { additionalEvaluations: maxEvaluations } };
}

export function cancel({ status }: JobView): Control | null {
  return ["running", "waiting", "paused"].includes(status) ? { label: "Cancel", action: "cancel", body: {} } : null;
}

/** A button that goes hands the focus to `heir`. */
export function showControls(buttons: ControlButton[], job: JobView, heir: HTMLElement): void {
  for (const [button, controlOf] of buttons) {
    const control = controlOf(job);
    if (control) setText(button, control.label);
    else if (document.activeElement === button) heir.focus();
    button.hidden = control === null;
  }
}

const busy = new Set<string>();

/** Gives the changed job, or null if there was nothing to do. A double click acts once. */
export async function applyControl(job: JobView, control: Control | null): Promise<JobView | null> {
  if (!control || busy.has(job.id)) return null;
  busy.add(job.id);
  try {
    return await call<JobView>(jobPath(job.id, control.action), control.body);
  } finally {
    busy.delete(job.id);
  }
}
