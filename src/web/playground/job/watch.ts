// The one job that the page shows.
import type { JobView } from "../../../schema/job.ts";
import { asCallError, call } from "../api.ts";
import { showConvergence } from "../charts/convergence.ts";
import { showPoints } from "../charts/map.ts";
import { byId, setText } from "../dom.ts";
import { showAnswer } from "./answer.ts";
import { followJob, jobPath } from "./follow.ts";
import { controlFor, showStatus } from "./status.ts";

let watchedId: string | null = null;
let job: JobView | null = null;
/** The job's problem as JSON, where it is known. */
let problem: string | null = null;
let following = new AbortController();
let acting = false;

function show(latest: JobView | null): void {
  job = latest;
  showStatus(job);
  showAnswer(job?.result ?? null);
  showConvergence(job?.result ?? null);
  showPoints(job?.result ?? null, problem);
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

/** Stops watching. The job itself goes on. */
export function closeJob(): void {
  following.abort();
  watchedId = problem = null;
  byId("outdated").hidden = true;
  show(null);
}

/** `known` is the job as far as it is known already. */
export function openJob(id: string, itsProblem: object | null, known: JobView | null = null): void {
  watchedId = id;
  problem = itsProblem && JSON.stringify(itsProblem);
  byId("outdated").hidden = true;
  show(known);
  watchAgain();
}

/** Says so if the answer is not to this problem. */
export function compareProblem(typed: object): void {
  byId("outdated").hidden = problem === null || problem === JSON.stringify(typed);
}

byId("control").addEventListener("click", async () => {
  const control = job && controlFor(job);
  if (!job || !control || acting) return;
  const { id } = job;
  acting = true;
  try {
    const changed = await call<JobView>(jobPath(id, control.action), control.body);
    if (job?.id !== id) return;
    // A new stream, because an event from before the change may still be on its way in the old one.
    watchAgain();
    show(changed);
  } catch (error) {
    if (job?.id === id) showTrouble(asCallError(error).message);
  } finally {
    acting = false;
  }
});
