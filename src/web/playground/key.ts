// The key field, which appears once the service has asked for a key. The key lasts as long as the tab.
import { byId, setText } from "./dom.ts";
import { readStored, store } from "./storage.ts";

const STORED = "ipog.key";
const KEPT_NOTE = "It stays in this tab, and out of links and copied commands.";

const form = byId("key-form");
const input = byId<HTMLInputElement>("key");
let key = "";

function show(note: string, refused: boolean): void {
  form.hidden = false;
  input.ariaInvalid = String(refused);
  setText(byId("key-note"), note);
}

export function needsKey(): boolean {
  return !form.hidden;
}

export function authorization(): Record<string, string> {
  return key ? { Authorization: `Bearer ${key}` } : {};
}

/** `reason` is the service's own. */
export function askForKey(reason: string): void {
  const onlyMissing = !key && reason.includes("Bearer");
  show(onlyMissing ? `This service needs a key. ${KEPT_NOTE}` : reason, !onlyMissing);
}

export function focusKey(): void {
  input.focus();
}

export function setUpKey(onChange: () => void): void {
  key = input.value = readStored("sessionStorage", STORED) ?? "";
  if (key) show(KEPT_NOTE, false);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const typed = input.value.trim();
    if (/[^!-~]/.test(typed)) return show("A key has only ASCII letters, digits and signs, and no spaces.", true);
    key = typed;
    store("sessionStorage", STORED, key);
    show(`The key is in use. ${KEPT_NOTE}`, false);
    onChange();
  });
}
