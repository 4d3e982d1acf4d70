// Shows faults where they are. Behind each text area lies a copy of its text, which gives it its height and holds the
// underlines that a text area cannot.
import type { Fault } from "../../../schema/faults.ts";
import { lineAt } from "../../../tables/fit.ts";
import { announce, byId, element, setText } from "../dom.ts";
import type { Field, Place, Reading } from "./reading.ts";

const form = byId("form");
const TOKEN = /^([\p{L}\p{N}_.]+|.)/u;

type Span = [start: number, end: number];

/** The word at the fault's position, or the whole place where it has none. */
function spanOf({ offset, text }: Place, position: number | undefined): Span {
  if (position === undefined) return [offset, offset + text.length];
  return [offset + position, offset + position + (TOKEN.exec(text.slice(position))?.[0].length ?? 0)];
}

function mirror(area: HTMLTextAreaElement, [start, end]: Span = [0, -1]): void {
  // A table may be long, so it scrolls and has no mirror.
  if (!area.closest(".editor")) return;
  // The last space keeps an empty last line from collapsing.
  const text = `${area.value} `;
  const parts = end < 0 ? [text] : [text.slice(0, start), element("mark", {}, text.slice(start, end)), text.slice(end)];
  area.previousElementSibling?.remove();
  area.before(element("div", { className: "mirror", ariaHidden: "true" }, ...parts));
}

/** After an edit the underline may be in the wrong place, so it goes until the next check. */
export function mirrorText(target: EventTarget | null): void {
  if (target instanceof HTMLTextAreaElement) mirror(target);
}

export function clearFaults(): void {
  for (const message of form.querySelectorAll(".fault")) message.remove();
  for (const field of form.querySelectorAll("[aria-invalid]")) {
    field.removeAttribute("aria-invalid");
    field.removeAttribute("aria-describedby");
  }
  form.querySelectorAll("textarea").forEach(mirrorText);
  setText(byId("form-notice"), "");
}

function mark(field: Field, span: Span, detail: string, id: string): void {
  field.setAttribute("aria-invalid", "true");
  field.setAttribute("aria-describedby", id);
  field.closest(".variable, .row, .editor, .source")?.after(element("p", { id, className: "fault" }, detail));
  field.closest("details")?.setAttribute("open", "");
  if (field instanceof HTMLTextAreaElement) mirror(field, span);
}

/** Marks each field's first fault. With `focus`, the caret goes to the first of all. */
export function showFaults(reading: Reading, faults: Fault[], focus: boolean): void {
  clearFaults();
  const marked = new Set<Field>();
  const unplaced: string[] = [];
  for (const { pointer, detail: cause, position } of faults) {
    const line = reading.table && lineAt(reading.table, pointer);
    const detail = line ? `Line ${line}: ${cause}` : cause;
    const place = reading.placeOf(pointer);
    if (!place) unplaced.push(detail);
    if (!place || marked.has(place.field)) continue;
    const { field } = place;
    const span = spanOf(place, position);
    mark(field, span, detail, `fault-${marked.size}`);
    if (marked.size === 0) announce(detail);
    if (marked.size === 0 && focus) {
      field.focus();
      if (field instanceof HTMLTextAreaElement) field.setSelectionRange(span[0], span[0]);
    }
    marked.add(field);
  }
  setText(byId("form-notice"), unplaced.join(" "));
}
