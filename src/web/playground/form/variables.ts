// The table of variables.
import type { VariableSpec } from "../../../model/spec.ts";
import { byId, element } from "../dom.ts";
import { type Reading, whole, writeValue } from "./reading.ts";

const COLUMNS = ["Name", "Lower bound", "Upper bound", "Size", "Integer", "Remove"];

const list = byId("variables");
const addButton = byId("add-variable");

function rows(): HTMLInputElement[][] {
  return Array.from(list.querySelectorAll(".variable"), (row) => Array.from(row.children) as HTMLInputElement[]);
}

function labelRows(): void {
  for (const [index, row] of rows().entries()) {
    for (const [column, control] of row.entries()) control.ariaLabel = `${COLUMNS[column]}, variable ${index + 1}`;
  }
}

function edited(): void {
  labelRows();
  list.dispatchEvent(new Event("input", { bubbles: true }));
}

function makeRow({ name, lower, upper, size, integer = false }: VariableSpec): HTMLElement {
  const remove = element("button", { type: "button", className: "quiet" }, "×");
  const row = element(
    "div",
    { className: "variable" },
    ...[name, writeValue(lower), writeValue(upper)].map((value) => element("input", { value })),
    element("input", { value: String(size ?? ""), placeholder: "–", inputMode: "numeric" }),
    element("input", { type: "checkbox", checked: integer }),
    remove,
  );
  remove.addEventListener("click", () => {
    row.remove();
    addButton.focus();
    edited();
  });
  return row;
}

export function writeVariables(variables: VariableSpec[]): void {
  list.replaceChildren(...variables.map(makeRow));
  labelRows();
}

export function readVariables(reading: Reading): VariableSpec[] {
  return rows().map(([name, lower, upper, size, integer], index) => {
    const at = `/problem/variables/${index}`;
    return {
      name: reading.text(at, whole(name)).trim(),
      lower: reading.bound(`${at}/lower`, lower),
      upper: reading.bound(`${at}/upper`, upper),
      size: reading.count(`${at}/size`, size),
      integer: integer.checked || undefined,
    };
  });
}

addButton.addEventListener("click", () => {
  const taken = rows().map(([name]) => name.value);
  const name = [..."xyzuvw"].find((letter) => !taken.includes(letter)) ?? `x${taken.length + 1}`;
  list.append(makeRow({ name, lower: -10, upper: 10 }));
  rows().at(-1)?.[0].select();
  edited();
});
