// A job's link is /#job=ID. The service has the rest.
import type { RunRequest } from "../../run/index.ts";
import { call } from "./api.ts";
import { byId } from "./dom.ts";
import { EXAMPLES, type Example } from "./examples.ts";
import { draftOf, fieldsLeftOut } from "./form/draft.ts";
import { loadExample, noteShown } from "./form/picker.ts";
import { readRequest } from "./form/request.ts";
import { jobLink, jobPath } from "./job/follow.ts";
import { type Subject, subjectOf } from "./job/subject.ts";
import { closeJob, openJob } from "./job/watch.ts";
import { problemKey } from "./problem-key.ts";

let unread = false;

export function linkedJob(): string | null {
  return new URLSearchParams(location.hash.slice(1)).get("job");
}

/** Whether the service has yet to give the linked job's request, as for want of a key. */
export function isLinkUnread(): boolean {
  return unread && linkedJob() !== null;
}

/** Fills the form from the job's request. */
async function showRequest(request: RunRequest | null): Promise<Subject | null> {
  if (request === null || request.problem.kind === "external") {
    const reason = request ? "This job's caller evaluates its objective" : "This job's problem could not be read";
    loadExample({ ...EXAMPLES[0], name: "", about: `${reason}, so this is only an example.` });
    return null;
  }
  const subject = subjectOf(request.problem, null);
  const leftOut = fieldsLeftOut(request);
  const note = leftOut.length > 0 ? ` The form leaves out these fields: ${leftOut.join(", ")}.` : "";
  const draft = draftOf({ ...request, problem: subject.problem });
  loadExample({ name: "", about: `The problem of the job in this link.${note}`, draft });
  // The form may spell the same problem otherwise, but it cannot center a benchmark.
  return { ...subject, key: leftOut.includes("centered") ? null : problemKey((await readRequest()).request.problem) };
}

/** Fills the form from the user's draft, which may have changed since it started the job. */
async function showDraft(request: RunRequest | null, draft: Example): Promise<Subject | null> {
  loadExample(draft);
  return request && subjectOf(request.problem, (await readRequest()).reading.table);
}

export async function openLink(draft?: Example): Promise<void> {
  closeJob();
  const id = linkedJob();
  if (!id) return;
  // The job's events meet the same refusal, and show it.
  const request = await call<RunRequest>(jobPath(id, "request")).catch(() => null);
  if (linkedJob() !== id) return;
  unread = request === null;
  openJob(id, await (draft ? showDraft(request, draft) : showRequest(request)));
  noteShown(id);
  byId("answer").scrollIntoView();
}

/** Makes the page's address the link of a job that the form has just started. */
export function setLink(id: string): void {
  unread = false;
  history.pushState(null, "", jobLink(id));
}
