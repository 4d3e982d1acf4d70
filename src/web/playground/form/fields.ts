// Between the form and a draft.
import { byId } from "../dom.ts";
import { choose } from "./catalog.ts";
import type { Draft, Kind } from "./draft.ts";
import { chosenFile, showFile } from "./file.ts";
import { clearFaults } from "./marks.ts";
import type { Field } from "./reading.ts";
import { variableTexts, writeVariables } from "./variables.ts";

const form = byId("form");
const fields = Array.from(form.querySelectorAll<Field>("input[id]:not([type=file]), textarea[id], select[id]"));
let kind: Kind = "expression";

export function shownKind(): Kind {
  return kind;
}

export function readDraft(): Draft {
  const texts = Object.fromEntries(fields.map(({ id, value }) => [id, value]));
  return { kind, fields: texts, variables: variableTexts(), file: chosenFile() };
}

export function writeDraft(draft: Draft): void {
  kind = draft.kind;
  for (const part of form.querySelectorAll<HTMLElement>("[data-kinds]")) {
    part.hidden = !part.dataset.kinds?.includes(kind);
  }
  for (const field of fields) {
    const text = draft.fields[field.id] ?? "";
    if (field instanceof HTMLSelectElement && text !== "") choose(field, text);
    else field.value = text;
  }
  writeVariables(draft.variables);
  showFile(draft.file);
  // Most fits need no more than a table and a model.
  const more = byId<HTMLDetailsElement>("more");
  const isUsed = draft.variables.length > 0 || fields.some((field) => more.contains(field) && field.value !== "");
  more.open = kind !== "fit" || isUsed;
  clearFaults();
}
