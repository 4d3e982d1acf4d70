// A result as text and tables.
import type { Nested } from "../../../model/spec.ts";
import type { Result } from "../../../run/index.ts";
import { byId, element } from "../dom.ts";
import { formatCoordinate, formatNumber } from "../format.ts";

/** Each number of the best point by name, in the order of `best.x`. */
function coordinates({ best }: Result): [name: string, value: number][] {
  const entries = (name: string, value: Nested<number | string>): [string, number][] =>
    Array.isArray(value) ? value.flatMap((item, i) => entries(`${name}[${i}]`, item)) : [[name, Number(value)]];
  return Object.entries(best.variables).flatMap(([name, value]) => entries(name, value));
}

function verdict({ best }: Result): string {
  const notes: string[] = [];
  if (best.error === 0) notes.push("This is the known optimum.");
  else if (best.error !== null) notes.push(`${formatNumber(best.error, 4)} from the known optimum.`);
  if (best.constraints.length > 0 && best.feasible) notes.push("All constraints hold.");
  return notes.join(" ");
}

function cautions({ best, warnings }: Result): string[] {
  const broken = best.feasible ? [] : best.constraints.filter(({ violation }) => violation > 0);
  return [...warnings, ...broken.map((each) => `${each.expression} is broken by ${formatNumber(each.violation, 4)}.`)];
}

function describeBest(result: Result): HTMLElement[] {
  const { value, feasible } = result.best;
  const point = coordinates(result).map(([name, x]) =>
    element("div", {}, element("dt", {}, name), element("dd", { title: String(x) }, formatCoordinate(x))),
  );
  return [
    element(
      "div",
      {},
      element("p", { className: "hint" }, feasible ? "Best value" : "Value at the least infeasible point"),
      element("p", { id: "value", title: String(value) }, formatNumber(value)),
      element("p", { className: "hint" }, verdict(result)),
    ),
    element("dl", { id: "point", className: point.length > 8 ? "many" : "" }, ...point),
    ...cautions(result).map((text) => element("p", { className: "notice caution" }, text)),
  ];
}

function archiveTable(result: Result): HTMLElement {
  const row = (tag: "th" | "td", cells: string[]): HTMLElement =>
    element("tr", {}, ...cells.map((cell) => element(tag, {}, cell)));
  const constrained = result.best.constraints.length > 0;
  const headings = ["Value", ...(constrained ? ["Violation"] : []), ...coordinates(result).map(([name]) => name)];
  const members = result.archive.map(({ value, violation, x }) => [
    formatNumber(value),
    ...(constrained ? [formatNumber(violation, 3)] : []),
    ...x.map((coordinate) => formatCoordinate(coordinate, 7)),
  ]);
  return element(
    "table",
    {},
    element("thead", {}, row("th", headings)),
    element("tbody", {}, ...members.map((cells) => row("td", cells))),
  );
}

let shown = "";

export function showAnswer(result: Result | null): void {
  byId("archive-card").hidden = result === null;
  byId("archive").replaceChildren(...(result ? [archiveTable(result)] : []));
  // While the best point stands, so does the user's selection of its digits.
  const best = JSON.stringify([result?.best, result?.warnings]);
  if (best !== shown) byId("best").replaceChildren(...(result ? describeBest(result) : []));
  shown = best;
}
