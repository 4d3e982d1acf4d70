// The row of examples. An edited example becomes the user's own, so that neither a look at another one nor a reload
// loses it. A formula and a fit are kept apart.
import { showLandscape } from "../charts/map.ts";
import { byId, element, setText } from "../dom.ts";
import { BLANKS, EXAMPLES, type Example } from "../examples.ts";
import { readStored, store } from "../storage.ts";
import { checkProblem } from "./check.ts";
import type { Draft } from "./draft.ts";
import { readDraft, shownKind, writeDraft } from "./fields.ts";
import { setUpFile } from "./file.ts";
import { showAccount } from "./fit.ts";

/** The name of the example that the form holds, and the job that the page showed with it. */
const SHOWN_KEY = "ipog.shown";

const picker = byId("examples");
const owns = BLANKS.map((blank) => ({ ...blank, draft: storedJson<Draft>(draftKey(blank)) ?? blank.draft }));
let shown: Example | undefined;

function draftKey({ draft }: Example): string {
  return `ipog.draft.${draft.kind}`;
}

function storedJson<Value>(key: string): Value | null {
  try {
    return JSON.parse(readStored("localStorage", key) ?? "null");
  } catch {
    return null;
  }
}

function present(example: Example): void {
  shown = example;
  for (const button of picker.querySelectorAll("button")) {
    button.ariaPressed = String(button.textContent === example.name);
  }
  setText(byId("about"), example.about);
}

/** Notes what the form holds beside this job, or beside none, for the sake of a reload. */
export function noteShown(job: string | null): void {
  store("localStorage", SHOWN_KEY, JSON.stringify({ name: shown?.name, job }));
}

/** The user's own draft, if the form last held one. With a job, only if it held it beside that job. */
export function draftLastShown(job: string | null): Example | undefined {
  const last = storedJson<{ name?: string; job: string | null }>(SHOWN_KEY);
  return job === null || job === last?.job ? owns.find(({ name }) => name === last?.name) : undefined;
}

export function loadExample(example: Example): void {
  writeDraft(example.draft);
  present(example);
  byId("unsaved").hidden = true;
  showLandscape(null);
  showAccount(null);
  checkProblem();
}

/** Call it after each edit. A change to the settings alone leaves an example what it is. */
export function keepDraft(edited: EventTarget | null): void {
  const own = owns.find(({ draft }) => draft.kind === shownKind());
  if (!own || (shown !== own && byId("settings").contains(edited as Node))) return;
  own.draft = readDraft();
  present(own);
  byId("unsaved").hidden = store("localStorage", draftKey(own), JSON.stringify(own.draft));
}

export function setUpPicker(onPick: () => void): void {
  const pick = (example: Example): void => {
    onPick();
    loadExample(example);
    noteShown(null);
  };
  for (const example of [...EXAMPLES, ...owns]) {
    const button = element("button", { type: "button" }, example.name);
    button.addEventListener("click", () => pick(example));
    picker.append(button);
  }
  setUpFile(() => {
    const ownFit = owns.find(({ draft }) => draft.kind === "fit");
    if (ownFit && shownKind() !== "fit") pick(ownFit);
  });
}
