// A file that is chosen or dropped takes the place of the pasted cells. It stays bytes, for the reader to decode.
import { byId, setText } from "../dom.ts";
import type { Draft } from "./draft.ts";

/** Far more than the numbers that one request can carry. */
const MOST_MEGABYTES = 50;

const input = byId<HTMLInputElement>("file");
let chosen: Draft["file"];
let bytes: Uint8Array | null = null;

export function chosenFile(): Draft["file"] {
  return chosen;
}

export function chosenBytes(): Uint8Array | null {
  return bytes;
}

function decode(base64: string): Uint8Array {
  const text = atob(base64);
  return new Uint8Array(text.length).map((_, at) => text.charCodeAt(at));
}

function encode(file: File): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result).replace(/^.*base64,|^data:$/, ""));
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(file);
  });
}

export function showFile(file: Draft["file"]): void {
  chosen = file;
  bytes = file ? decode(file.base64) : null;
  byId("table").hidden = file !== undefined;
  byId("chosen-file").hidden = file === undefined;
  setText(byId("file-name"), file?.name ?? "");
}

function change(file: Draft["file"]): void {
  showFile(file);
  byId("table").dispatchEvent(new Event("input", { bubbles: true }));
}

async function take(file: File): Promise<void> {
  const refuse = (reason: string): void => setText(byId("form-notice"), `${file.name} ${reason}`);
  if (file.size > MOST_MEGABYTES * 1e6) return refuse(`is over ${MOST_MEGABYTES} MB. Keep only the columns to fit.`);
  const base64 = await encode(file).catch(() => null);
  if (base64 === null) refuse("could not be read. Is it a folder?");
  else change({ name: file.name, base64 });
}

/** A file may be dropped anywhere on the page. `onDrop` is called first, to bring up a fit's form. */
export function setUpFile(onDrop: () => void): void {
  byId("choose-file").addEventListener("click", () => input.click());
  byId("remove-file").addEventListener("click", () => {
    change(undefined);
    byId("table").focus();
  });
  input.addEventListener("change", async () => {
    if (input.files?.length) await take(input.files[0]);
    // Or the same file could not be chosen again, once it is mended.
    input.value = "";
  });
  addEventListener("dragover", (event) => {
    if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
  });
  addEventListener("drop", (event) => {
    const file = event.dataTransfer?.files[0];
    if (!file) return;
    event.preventDefault();
    onDrop();
    take(file);
  });
}
