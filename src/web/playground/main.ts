import { withCurve } from "../../report/fit/plot.ts";
import type { JobView } from "../../schema/job.ts";
import { call } from "./api.ts";
import { copyOnClick } from "./clipboard.ts";
import { curlCommand } from "./curl.ts";
import { byId } from "./dom.ts";
import { EXAMPLES } from "./examples.ts";
import { checkProblem, readSoundRequest, showRefusal, stopChecking } from "./form/check.ts";
import { mirrorText } from "./form/marks.ts";
import { draftLastShown, keepDraft, loadExample, noteShown, setUpPicker } from "./form/picker.ts";
import { refreshJobs, setUpJobs } from "./job/list.ts";
import { subjectOf } from "./job/subject.ts";
import { closeJob, openJob, watchAgain } from "./job/watch.ts";
import { needsKey, setUpKey } from "./key.ts";
import { isLinkUnread, linkedJob, openLink, setLink } from "./link.ts";

const TYPING_PAUSE_MS = 350;

const form = byId<HTMLFormElement>("form");
let starting = false;

/** The shortcut leaves the caret where it is; the button leads on to the answer. */
async function run(byButton: boolean): Promise<void> {
  const sound = await readSoundRequest();
  if (!sound) return;
  const { request, reading } = sound;
  const problem = request.problem.kind === "fit" ? withCurve(request.problem) : request.problem;
  try {
    const job = await call<JobView>("/v1/jobs", { ...request, problem });
    setLink(job.id);
    noteShown(job.id);
    openJob(job.id, subjectOf(problem, reading.table), job);
    checkProblem();
    if (!byButton) return;
    byId("answer-title").focus({ preventScroll: true });
    byId("answer").scrollIntoView();
  } catch (error) {
    stopChecking();
    showRefusal(reading, error, true);
  }
}

form.addEventListener("input", ({ target }) => {
  mirrorText(target);
  keepDraft(target);
  noteShown(linkedJob());
  checkProblem(TYPING_PAUSE_MS);
});
form.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  form.requestSubmit();
});
form.addEventListener("submit", (event) => {
  event.preventDefault();
  if (starting) return;
  starting = true;
  run(event.submitter !== null).finally(() => {
    starting = false;
  });
});
copyOnClick(byId("copy-link"), async () => location.href);
copyOnClick(byId("copy-curl"), async () => {
  const sound = await readSoundRequest();
  return sound && curlCommand(sound.request, location.origin, needsKey());
});
setUpKey(() => {
  checkProblem();
  refreshJobs();
  if (isLinkUnread()) openLink(draftLastShown(linkedJob()));
  else watchAgain();
});
setUpPicker(() => {
  if (location.hash) history.pushState(null, "", location.pathname);
  closeJob();
});
setUpJobs(watchAgain);
addEventListener("popstate", () => openLink());

const draft = draftLastShown(linkedJob());
if (linkedJob()) openLink(draft);
else loadExample(draft ?? EXAMPLES[0]);
