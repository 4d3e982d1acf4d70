import type { RunRequest } from "../../run/index.ts";
import type { JobView } from "../../schema/job.ts";
import { call } from "./api.ts";
import { copyOnClick } from "./clipboard.ts";
import { curlCommand } from "./curl.ts";
import { byId } from "./dom.ts";
import { EXAMPLES } from "./examples.ts";
import { checkProblem, showRefusal, stopChecking } from "./form/check.ts";
import { mirrorText, showFaults } from "./form/marks.ts";
import { loadExample, setUpPicker } from "./form/picker.ts";
import { readRequest } from "./form/request.ts";
import { closeJob, compareProblem, openJob, watchAgain } from "./job/watch.ts";
import { needsKey, setUpKey } from "./key.ts";
import { isLinkUnread, linkedJob, openLink, setLink } from "./link.ts";

const TYPING_PAUSE_MS = 350;

const form = byId<HTMLFormElement>("form");
let starting = false;

/** Null if a field cannot be read; that field then has the focus. */
function soundRequest(): RunRequest | null {
  const { request, reading } = readRequest();
  if (reading.faults.length === 0) return request;
  showFaults(reading, reading.faults, true);
  return null;
}

/** The shortcut leaves the caret where it is; the button leads on to the answer. */
async function run(byButton: boolean): Promise<void> {
  const request = starting ? null : soundRequest();
  if (!request) return;
  const { reading } = readRequest();
  starting = true;
  try {
    const job = await call<JobView>("/v1/jobs", request);
    setLink(job.id);
    openJob(job.id, request.problem, job);
    compareProblem(readRequest().request.problem);
    checkProblem();
    if (!byButton) return;
    byId("answer-title").focus({ preventScroll: true });
    byId("answer").scrollIntoView();
  } catch (error) {
    stopChecking();
    showRefusal(reading, error, true);
  } finally {
    starting = false;
  }
}

form.addEventListener("input", ({ target }) => {
  mirrorText(target);
  compareProblem(readRequest().request.problem);
  checkProblem(TYPING_PAUSE_MS);
});
form.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  form.requestSubmit();
});
form.addEventListener("submit", (event) => {
  event.preventDefault();
  run(event.submitter !== null);
});
copyOnClick(byId("copy-link"), () => location.href);
copyOnClick(byId("copy-curl"), () => {
  const request = soundRequest();
  return request && curlCommand(request, location.origin, needsKey());
});
setUpKey(() => {
  checkProblem();
  if (isLinkUnread()) openLink();
  else watchAgain();
});
setUpPicker(() => {
  if (location.hash) history.pushState(null, "", location.pathname);
  closeJob();
});
addEventListener("popstate", openLink);

if (linkedJob()) openLink();
else loadExample(EXAMPLES[0]);
