// The row of examples. An edited example becomes "Your own", so that a look at another one does not lose it.
import { showLandscape } from "../charts/map.ts";
import { byId, element, setText } from "../dom.ts";
import { BLANK, EXAMPLES, type Example } from "../examples.ts";
import { checkProblem } from "./check.ts";
import { readRequest, writeRequest } from "./request.ts";

const picker = byId("examples");
const own = { ...BLANK };

function present({ name, about }: Example): void {
  for (const button of picker.querySelectorAll("button")) button.ariaPressed = String(button.textContent === name);
  setText(byId("about"), about);
}

export function loadExample(example: Example): void {
  writeRequest(example.request);
  present(example);
  showLandscape(null);
  checkProblem();
}

export function setUpPicker(onPick: () => void): void {
  for (const example of [...EXAMPLES, own]) {
    const button = element("button", { type: "button" }, example.name);
    button.addEventListener("click", () => {
      onPick();
      loadExample(example);
    });
    picker.append(button);
  }
  byId("expression-fields").addEventListener("input", () => {
    const { request, reading } = readRequest();
    if (reading.faults.length === 0) own.request = request;
    present(own);
  });
}
