// The one job that the page shows.
import type { JobView } from "../../../schema/job.ts";
import { showAnswer } from "../answer/answer.ts";
import { download, FORMATS } from "../answer/download.ts";
import { asCallError } from "../api.ts";
import { showConvergence } from "../charts/convergence.ts";
import { showFit } from "../charts/fit.ts";
import { showPoints } from "../charts/map.ts";
import { byId, setText } from "../dom.ts";
import { applyControl, type ControlButton, cancel, pauseOrResume, showControls } from "./controls.ts";
import { followJob } from "./follow.ts";
import { refreshJobs } from "./list.ts";
import { announceStatus, showStatus } from "./status.ts";
import { type Subject, statedResult } from "./subject.ts";

const BUTTONS: ControlButton[] = [
  [byId("control"), pauseOrResume],
  [byId("cancel"), cancel],
];

let watchedId: string | null = null;
let job: JobView | null = null;
let subject: Subject | null = null;
/** The problemKey of what the form holds. */
let typedKey: string | null = null;
let following = new AbortController();

function show(latest: JobView | null): void {
  if (latest && (latest.id !== job?.id || latest.status !== job.status)) {
    announceStatus(latest);
    refreshJobs();
  }
  job = latest;
  const result = job?.result ?? null;
  showStatus(job);
  if (job) showControls(BUTTONS, job, byId("copy-link"));
  showAnswer(result && statedResult(result, subject), subject?.problem ?? null);
  showFit(result?.fit ?? null, subject);
  showConvergence(result);
  showPoints(result, subject?.key ?? null);
}

function showTrouble(message: string): void {
  setText(byId("job-notice"), message);
}

/** Opens a new stream of the job's events. */
export function watchAgain(): void {
  following.abort();
  following = new AbortController();
  if (watchedId !== null) followJob(watchedId, following.signal, { onJob: show, onTrouble: showTrouble });
}

/** Says so if the answer is not to the problem with this key. */
export function compareProblem(key: string | null): void {
  typedKey = key;
  byId("outdated").hidden = !subject?.key || key === null || subject.key === key;
}

/** Stops watching. The job itself goes on. */
export function closeJob(): void {
  following.abort();
  watchedId = subject = null;
  compareProblem(null);
  show(null);
}

/** `known` is the job as far as it is known already. */
export function openJob(id: string, itsSubject: Subject | null, known: JobView | null = null): void {
  watchedId = id;
  subject = itsSubject;
  compareProblem(known ? null : typedKey);
  show(known);
  watchAgain();
}

for (const [button, controlOf] of BUTTONS) {
  button.addEventListener("click", async () => {
    const id = watchedId;
    try {
      const changed = job && (await applyControl(job, controlOf(job)));
      if (!changed || watchedId !== id) return;
      // A new stream, because an event from before the change may still be on its way in the old one.
      watchAgain();
      show(changed);
    } catch (error) {
      if (watchedId === id) showTrouble(asCallError(error).message);
    }
  });
}

for (const format of FORMATS) {
  byId(`download-${format}`).addEventListener("click", () => {
    if (job?.result) download(statedResult(job.result, subject), format);
  });
}
