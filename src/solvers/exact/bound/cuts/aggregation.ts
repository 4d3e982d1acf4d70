// Finds rows to round. It begins at a row that binds, and while that gives no cut it adds another, to take out the
// continuous node that lies furthest from its bounds. So it follows a flow through a network, or a stock through time.
import { State } from "../../../../model/operators/intervals.ts";
import { exact, WeightedSum } from "../../../../model/scalar/weighted-sum.ts";
import type { Recipe } from "../basis.ts";
import type { Bounds, Box } from "../box.ts";
import type { Formulation } from "../formulation.ts";
import { argumentsOf } from "../network.ts";
import { addTermsOf } from "./inequality.ts";
import { AT_BOUND, Rounder } from "./rounding.ts";

const MOST_ROWS = 6;
const MOST_TERMS = 200;
/** A row may take out a node if its own slack is below this share of the node's. */
const SLACK_SHARE = 0.1;

/** Adds factor·(the row's terms - the row), which is 0. */
function addRow(box: Box, sum: WeightedSum, row: number, factor: number): void {
  addTermsOf(box, sum, row, exact(factor));
  sum.addTerm(row, exact(-factor));
}

/** Adds the row that cancels the node furthest from its bounds, and returns whether there is one. */
function extend(box: Box, rounder: Rounder, sum: WeightedSum, rows: number[], usable: Set<number>): boolean {
  const { users } = box.network;
  let best: { row: number; factor: number; distance: number; slack: number } | null = null;
  for (const [node, { value, error }] of sum.terms) {
    const isCancelled = Math.abs(value) <= 4 * error;
    const distance = box.network.whole[node] || isCancelled ? 0 : rounder.slackOf(node);
    box.work += 60;
    if (distance < AT_BOUND || (best && distance <= best.distance)) continue;
    for (let at = users.starts[node]; at < users.starts[node + 1]; at++) {
      const row = users.indices[at];
      box.work += 30;
      if (rows.includes(row) || !usable.has(row) || users.values[at] === 0) continue;
      const slack = rounder.slackOf(row) / Math.abs(users.values[at]);
      const isBetter = !best || distance > best.distance || slack < best.slack;
      if (slack < SLACK_SHARE * distance && isBetter)
        best = { row, factor: -value / users.values[at], distance, slack };
    }
  }
  if (!best) return false;
  rows.push(best.row);
  addRow(box, sum, best.row, best.factor);
  return sum.terms.size <= MOST_TERMS;
}

/** Cuts that the relaxation's solution breaks. It looks from row number `first` on, until `work` is spent. */
export function findRoundingCuts(formulation: Formulation, root: Bounds, first: number, work: number): Recipe[] {
  const { box, relaxation } = formulation;
  const { view } = box.network;
  const rounder = new Rounder(formulation, root);
  const lastWork = box.work + work;
  const isNumber = (node: number): boolean => root.state[node] < State.partial;
  const usable = new Set(
    relaxation.sums.filter((row) => {
      const args = argumentsOf(view, row);
      box.work += 100 + 10 * args.length;
      return row !== view.objective && args.length <= MOST_TERMS && isNumber(row) && args.every(isNumber);
    }),
  );
  const found: Recipe[] = [];
  for (let k = 0; k < relaxation.sums.length && box.work < lastWork; k++) {
    const rows = [relaxation.sums[(first + k) % relaxation.sums.length]];
    if (!usable.has(rows[0])) continue;
    if (!box.network.whole[rows[0]] && rounder.slackOf(rows[0]) > AT_BOUND) continue;
    const sum = new WeightedSum();
    addRow(box, sum, rows[0], 1);
    let cuts: Recipe[];
    do cuts = [1, -1].flatMap((sign) => rounder.round(sum, sign) ?? []);
    while (cuts.length === 0 && rows.length < MOST_ROWS && extend(box, rounder, sum, rows, usable));
    found.push(...cuts);
  }
  return found;
}
