import type { RunRequest } from "../../run/index.ts";
import type { JobView } from "../../schema/job.ts";
import { call } from "./api.ts";
import { showLandscape } from "./charts/map.ts";
import { copyOnClick } from "./clipboard.ts";
import { curlCommand } from "./curl.ts";
import { byId, element, setText } from "./dom.ts";
import { EXAMPLES, type Example } from "./examples.ts";
import { checkProblem, showRefusal, stopChecking } from "./form/check.ts";
import { mirrorText, showFaults } from "./form/marks.ts";
import { readRequest, writeRequest } from "./form/request.ts";
import { closeJob, compareProblem, openJob, watchAgain } from "./job/watch.ts";
import { needsKey, setUpKey } from "./key.ts";
import { linked, linkTo, unpackRequest } from "./link.ts";

const TYPING_PAUSE_MS = 350;

const form = byId<HTMLFormElement>("form");
const exampleButtons = EXAMPLES.map((example) => {
  const button = element("button", { type: "button" }, example.name);
  button.addEventListener("click", () => {
    if (location.hash) history.pushState(null, "", location.pathname);
    closeJob();
    load(example);
  });
  return button;
});
let starting = false;

function load({ name, about, request }: Example): void {
  writeRequest(request);
  for (const button of exampleButtons) button.ariaPressed = String(button.textContent === name);
  setText(byId("about"), about);
  showLandscape(null);
  checkProblem();
}

/** Whether the link held a request that could be read. */
async function loadLinkedRequest(): Promise<boolean> {
  try {
    const request = await unpackRequest(linked("request") ?? "");
    load({ name: "", about: "The problem of the job in this link.", request });
    return true;
  } catch {
    load({ ...EXAMPLES[0], about: "The link does not hold the job's problem, so this is only an example." });
    return false;
  }
}

async function openLink(): Promise<void> {
  closeJob();
  const id = linked("job");
  if (id) openJob(id, (await loadLinkedRequest()) ? readRequest().request.problem : null);
}

/** Null if a field cannot be read; that field then has the focus. */
function soundRequest(): RunRequest | null {
  const { request, reading } = readRequest();
  if (reading.faults.length === 0) return request;
  showFaults(reading, reading.faults, true);
  return null;
}

async function run(): Promise<void> {
  const request = starting ? null : soundRequest();
  if (!request) return;
  const { reading } = readRequest();
  starting = true;
  try {
    const job = await call<JobView>("/v1/jobs", request);
    history.pushState(null, "", await linkTo(job.id, request));
    openJob(job.id, request.problem, job);
    compareProblem(readRequest().request.problem);
    checkProblem();
    byId("answer-title").focus({ preventScroll: true });
    byId("answer").scrollIntoView({ block: "start" });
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
  run();
});
copyOnClick(byId("copy-link"), () => location.href);
copyOnClick(byId("copy-curl"), () => {
  const request = soundRequest();
  return request && curlCommand(request, location.origin, needsKey());
});
setUpKey(() => {
  checkProblem();
  watchAgain();
});
addEventListener("popstate", openLink);

byId("examples").append(...exampleButtons);
if (linked("job")) openLink();
else load(EXAMPLES[0]);
