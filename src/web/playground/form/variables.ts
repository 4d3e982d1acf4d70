// The table of variables.
import type { VariableSpec } from "../../../model/spec.ts";
import { byId, element } from "../dom.ts";
import { VARIABLE_TYPES, type VariableTexts, type VariableType, writeVariable } from "./draft.ts";
import { type Field, type Reading, whole } from "./reading.ts";

type Column = keyof VariableTexts | "remove";

const LABELS: Record<Column, string> = {
  name: "Name",
  lower: "Lower bound",
  upper: "Upper bound",
  initial: "Guess",
  size: "Size",
  type: "Type",
  values: "Values",
  remove: "Remove",
};

const list = byId("variables");
const addButton = byId("add-variable");

function rows(): Record<Column, Field>[] {
  const controlsOf = (row: Element): [string, Field][] =>
    Array.from(row.children, (control) => [(control as Field).name, control as Field]);
  return Array.from(
    list.querySelectorAll(".variable"),
    (row) => Object.fromEntries(controlsOf(row)) as Record<Column, Field>,
  );
}

function refreshRows(): void {
  for (const [index, row] of rows().entries()) {
    for (const control of Object.values(row)) {
      control.ariaLabel = `${LABELS[control.name as Column]}, variable ${index + 1}`;
    }
    row.values.hidden = row.type.value !== "listed";
  }
  byId("variable-headings").hidden = list.childElementCount === 0;
}

function edited(): void {
  list.dispatchEvent(new Event("input", { bubbles: true }));
}

function makeRow(texts: VariableTexts): HTMLElement {
  const input = (name: keyof VariableTexts, placeholder: string): HTMLElement =>
    element("input", { name, placeholder, value: texts[name] });
  const types = Object.keys(VARIABLE_TYPES).map((type) => new Option(type, type, false, type === texts.type));
  const remove = element("button", { name: "remove", type: "button", className: "quiet" }, "×");
  const row = element(
    "div",
    { className: "variable" },
    input("name", ""),
    input("lower", "none"),
    input("upper", "none"),
    input("initial", "none"),
    input("size", "–"),
    element("select", { name: "type" }, ...types),
    input("values", "Its values, such as 1, 2.2, 4.7"),
    remove,
  );
  remove.addEventListener("click", () => {
    row.remove();
    addButton.focus();
    edited();
  });
  return row;
}

export function writeVariables(variables: VariableTexts[]): void {
  list.replaceChildren(...variables.map(makeRow));
  refreshRows();
}

export function variableTexts(): VariableTexts[] {
  return rows().map(
    ({ remove: _, ...fields }) =>
      Object.fromEntries(Object.values(fields).map(({ name, value }) => [name, value])) as VariableTexts,
  );
}

export function readVariables(reading: Reading): VariableSpec[] {
  return rows().map(({ name, lower, upper, initial, size, type, values }, index) => {
    const at = `/problem/variables/${index}`;
    return {
      name: reading.text(at, whole(name)).trim(),
      lower: reading.value(`${at}/lower`, lower),
      upper: reading.value(`${at}/upper`, upper),
      initial: reading.value(`${at}/initial`, initial),
      size: reading.size(`${at}/size`, size),
      values: type.value === "listed" ? reading.list(`${at}/values`, values) : undefined,
      ...VARIABLE_TYPES[type.value as VariableType],
    };
  });
}

list.addEventListener("input", ({ target }) => {
  const row = rows().find(({ type }) => type === target);
  // These types bring their own range, which the bounds of another type would contradict.
  if (row && ["binary", "listed"].includes(row.type.value)) row.lower.value = row.upper.value = "";
  refreshRows();
});

addButton.addEventListener("click", () => {
  const taken = rows().map(({ name }) => name.value);
  const name = [..."xyzuvw"].find((letter) => !taken.includes(letter)) ?? `x${taken.length + 1}`;
  const row = list.appendChild(makeRow(writeVariable({ name })));
  row.querySelector("input")?.select();
  edited();
});
