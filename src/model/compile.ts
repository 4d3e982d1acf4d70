// Text → syntax tree (syntax/) → graph (lowering/, graph/).
import { type Declarations, declare } from "./declarations.ts";
import { EXPRESSION_LIMITS } from "./expression-limits.ts";
import { blaming, grouped, OBJECTIVE_POINTER, TextFault } from "./faults.ts";
import { Graph } from "./graph/graph.ts";
import { type Node, reachable } from "./graph/node.ts";
import { DataUse } from "./lowering/data-use.ts";
import { WorkBudget } from "./lowering/scope.ts";
import { lower } from "./lowering/terms.ts";
import type { Model, RowBlock } from "./model.ts";
import { once } from "./once.ts";
import { flatten } from "./scalar/flatten.ts";
import type { ExpressionSpec } from "./spec.ts";
import { checkNames } from "./syntax/check.ts";
import { parse, type Role } from "./syntax/parser.ts";
import type { Box } from "./variables.ts";

function checkLength(length: number, before: number): void {
  const { length: one, totalLength: all } = EXPRESSION_LIMITS;
  const mend = "Move its numbers into data, and write repeated terms as a sum.";
  if (length > one) throw new TextFault(`The text passes the limit of ${grouped(one)} characters. ${mend}`, one);
  if (before + length > all) {
    throw new TextFault(`The texts together pass the limit of ${grouped(all)} characters. ${mend}`, all - before);
  }
}

function unusedVariables({ names, dimension }: Declarations, outputs: readonly Node[]): number[] {
  const isRead = new Uint8Array(dimension);
  for (const { op, value } of reachable(outputs)) {
    if (op === "variable") for (const place of typeof value === "number" ? [value] : value) isRead[place] = 1;
  }
  return [...names.values()].flatMap((declared) => {
    if (declared.kind !== "variable") return [];
    const unread = Array.from({ length: declared.size }, (_, k) => declared.offset + k).filter((at) => !isRead[at]);
    return declared.rank > 1 && unread.length < declared.size ? [] : unread;
  });
}

/** Apart from the compiler, so that its closure keeps no syntax tree alive. */
function lazyView(dimension: number, objective: Node, rows: readonly RowBlock[]): Model["scalar"] {
  return once(() => flatten(dimension, objective, rows));
}

/** Throws an InputError for a fault in a name, in the data or in a text. */
export function compileModel(spec: ExpressionSpec, box: Box): Model {
  const declarations = declare(spec);
  const graph = new Graph();
  const budget = new WorkBudget();
  const dataUse = new DataUse();
  let characters = 0;
  const read = (source: string, role: Role) => {
    checkLength(source.length, characters);
    characters += source.length;
    const text = parse(source, role);
    checkNames(text, declarations);
    return { text, sides: lower(text, declarations, graph, budget, dataUse) };
  };
  const [objective] = blaming(OBJECTIVE_POINTER, () => read(spec.expression, "objective").sides);
  const rows = (spec.constraints ?? []).map((source, from) =>
    blaming(`/problem/constraints/${from}`, (): RowBlock => {
      const { text, sides } = read(source, "constraint");
      const [left, right] = sides;
      const sign = text.comparator === ">=" ? -1 : 1;
      const node = graph.node(sign > 0 ? graph.apply("sub", left, right) : graph.apply("sub", right, left));
      return { node, from, step: 1, count: 1, left, right, equality: text.comparator === "==", sign };
    }),
  );
  return {
    box,
    dimension: declarations.dimension,
    sign: spec.sense === "maximize" ? -1 : 1,
    graph,
    objective,
    rows,
    rowCount: rows.length,
    unusedVariables: unusedVariables(declarations, [objective, ...rows.map(({ node }) => node)]),
    unusedData: dataUse.partlyRead(),
    scalar: lazyView(declarations.dimension, objective, rows),
  };
}
