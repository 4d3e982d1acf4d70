// A constraint text becomes rows: one for each member of its family, or two if it is two-sided.
import { grouped, TextFault } from "../faults.ts";
import type { Graph } from "../graph/graph.ts";
import type { Block, Node } from "../graph/node.ts";
import type { ConstraintText } from "../syntax/tree.ts";
import { inPieces, sliceOf } from "./scope.ts";
import type { Lowering } from "./terms.ts";

/**
 * Up to this many rows, families are written out, which suits the batches and the dense Jacobian of a search. Later
 * ones are swept, so that a large model takes a few nodes for each 512 rows.
 */
const MOST_WRITTEN_OUT_ROWS = 512;

/** Constraint rows c <= 0 or c == 0, where `node` is c. */
export interface RowBlock extends Block {
  /** In a two-sided constraint, `left` is the middle and `right` one of its limits. */
  readonly left: Node;
  readonly right: Node;
  readonly equality: boolean;
  /** c = sign · (left - right). */
  readonly sign: 1 | -1;
}

/** The rows of one constraint text. */
export interface ConstraintGroup {
  readonly text: string;
  /** What the text gives before a colon, or else the text itself. */
  readonly label: string;
  readonly from: number;
  /** 0 for a family with no members. A member of a two-sided constraint has two rows, side by side. */
  readonly count: number;
  /** The values of the family's indices at one of the problem's rows; null if the text is no family. */
  at(row: number): number[] | null;
}

/** Apart from the lowering, so that its closure keeps only the indices alive. */
function groupOf(
  text: string,
  label: string,
  from: number,
  count: number,
  sides: number,
  columns: Float64Array[],
): ConstraintGroup {
  const at = (row: number): number[] | null =>
    columns.length === 0 ? null : columns.map((column) => column[Math.floor((row - from) / sides)]);
  return { text, label, from, count, at };
}

export class ConstraintRows {
  readonly blocks: RowBlock[] = [];
  readonly groups: ConstraintGroup[] = [];
  count = 0;
  readonly #graph: Graph;
  readonly #most: number;

  constructor(graph: Graph, most: number) {
    this.#graph = graph;
    this.#most = most;
  }

  add(source: string, { label, links, clauses }: ConstraintText, lowering: Lowering): void {
    const [graph, first, step] = [this.#graph, this.count, links.length];
    const members = lowering.turns.members(clauses, Math.floor((this.#most - first) / step));
    if (!members) {
      const counted = "Each member of a family counts, and a two-sided one twice.";
      throw new TextFault(`The constraints pass the limit of ${grouped(this.#most)}. ${counted}`, clauses[0]?.at ?? 0);
    }
    this.count += members.count * step;
    inPieces(members.count, this.count > MOST_WRITTEN_OUT_ROWS, (member, count) => {
      const scope = sliceOf(members.columns, member, count);
      const left = graph.node(lowering.term(links[0].left, scope));
      const blocks = links.map(({ comparator, right: limit, at }, side): RowBlock => {
        const right = graph.node(lowering.term(limit, scope));
        const sign = comparator === ">=" ? -1 : 1;
        const node = graph.node(
          sign > 0 ? lowering.apply(at, "sub", left, right) : lowering.apply(at, "sub", right, left),
        );
        return {
          node,
          from: first + member * step + side,
          step,
          count,
          left,
          right,
          equality: comparator === "==",
          sign,
        };
      });
      this.blocks.push(...blocks);
    });
    this.groups.push(groupOf(source, label ?? source, first, this.count - first, step, [...members.columns.values()]));
  }
}
