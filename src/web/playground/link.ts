// A job's link is /#job=ID. The service has the rest.
import type { RunRequest } from "../../run/index.ts";
import { call } from "./api.ts";
import { byId } from "./dom.ts";
import { EXAMPLES } from "./examples.ts";
import { loadExample } from "./form/picker.ts";
import { fieldsLeftOut, readRequest } from "./form/request.ts";
import { jobPath } from "./job/follow.ts";
import { closeJob, openJob } from "./job/watch.ts";

let unread = false;

export function linkedJob(): string | null {
  return new URLSearchParams(location.hash.slice(1)).get("job");
}

/** Whether the service has yet to give the linked job's request, as for want of a key. */
export function isLinkUnread(): boolean {
  return unread && linkedJob() !== null;
}

/** Fills the form. Returns the problem as the form holds it, or null if that is not the job's. */
function showRequest(request: RunRequest | null): object | null {
  if (request === null || request.problem.kind === "external") {
    const reason = request ? "This job's caller evaluates its objective" : "This job's problem could not be read";
    loadExample({ ...EXAMPLES[0], name: "", about: `${reason}, so this is only an example.` });
    return null;
  }
  const leftOut = fieldsLeftOut(request);
  const note = leftOut.length > 0 ? ` The form leaves out these fields: ${leftOut.join(", ")}.` : "";
  loadExample({ name: "", about: `The problem of the job in this link.${note}`, request });
  return leftOut.includes("centered") ? null : readRequest().request.problem;
}

export async function openLink(): Promise<void> {
  closeJob();
  const id = linkedJob();
  if (!id) return;
  // The job's events meet the same refusal, and show it.
  const request = await call<RunRequest>(jobPath(id, "request")).catch(() => null);
  if (linkedJob() !== id) return;
  unread = request === null;
  openJob(id, showRequest(request));
  byId("answer").scrollIntoView();
}

/** Makes the page's address the link of a job that the form has just started. */
export function setLink(id: string): void {
  unread = false;
  history.pushState(null, "", `#${new URLSearchParams({ job: id })}`);
}
