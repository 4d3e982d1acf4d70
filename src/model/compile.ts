// Text → syntax tree (syntax/) → graph (lowering/, graph/).
import { type Declaration, declare, type Part } from "./declarations.ts";
import { EXPRESSION_LIMITS } from "./expression-limits.ts";
import { blaming, grouped, OBJECTIVE_POINTER, TextFault } from "./faults.ts";
import { Graph } from "./graph/graph.ts";
import { type Node, reachable, type Value } from "./graph/node.ts";
import { ConstraintRows, type RowBlock } from "./lowering/constraints.ts";
import { DataUse } from "./lowering/data-use.ts";
import { Definitions } from "./lowering/definitions.ts";
import type { Sources } from "./lowering/lists.ts";
import { OUTSIDE_LOOPS, type Scope, WorkBudget } from "./lowering/scope.ts";
import { Lowering } from "./lowering/terms.ts";
import { Turns } from "./lowering/turns.ts";
import type { Model } from "./model.ts";
import { once } from "./once.ts";
import { flatten } from "./scalar/flatten.ts";
import { sizeOf } from "./shapes.ts";
import type { ExpressionSpec } from "./spec.ts";
import { Checker } from "./syntax/check.ts";
import { declareDefinitions } from "./syntax/definitions.ts";
import { parseConstraint, parseDefinition, parseObjective } from "./syntax/parser.ts";
import type { Term } from "./syntax/tree.ts";
import type { Box } from "./variables.ts";

type Names = ReadonlyMap<string, Declaration>;

function checkLength(length: number, before: number): void {
  const { length: one, totalLength: all } = EXPRESSION_LIMITS;
  const mend = "Move its numbers into data, and write repeated terms as a sum.";
  if (length > one) throw new TextFault(`The text passes the limit of ${grouped(one)} characters. ${mend}`, one);
  if (before + length > all) {
    throw new TextFault(`The texts together pass the limit of ${grouped(all)} characters. ${mend}`, all - before);
  }
}

function unusedVariables(names: Names, dimension: number, outputs: readonly Node[]): number[] {
  const isRead = new Uint8Array(dimension);
  for (const { op, value } of reachable(outputs)) {
    if (op === "variable") for (const place of typeof value === "number" ? [value] : value) isRead[place] = 1;
  }
  return [...names.values()].flatMap((declared) => {
    if (declared.kind !== "variable") return [];
    const size = sizeOf(declared.shape);
    const unread = Array.from({ length: size }, (_, k) => declared.offset + k).filter((at) => !isRead[at]);
    return declared.rank > 1 && unread.length < size ? [] : unread;
  });
}

/** Apart from the compiler, so that its closure keeps no syntax tree alive. */
function lazyView(dimension: number, objective: Node, rows: readonly RowBlock[]): Model["scalar"] {
  return once(() => flatten(dimension, objective, rows));
}

function sourcesOf(names: Names): Sources {
  const [graph, budget] = [new Graph(), new WorkBudget()];
  const term = (inner: Term, scope: Scope): Value => shared.term(inner, scope);
  const definitions = new Definitions(graph, new Turns(budget, term), term);
  const sources = { names, graph, budget, dataUse: new DataUse(), definitions, polylines: new Map() };
  // Definitions have no locals, so one lowering serves them all.
  const shared: Lowering = new Lowering(sources);
  return sources;
}

/** Throws an InputError for a fault in a name, in the data or in a text. */
export function compileModel(spec: ExpressionSpec, box: Box, mostRows: number, mostData?: number): Model {
  let characters = 0;
  const measured = (source: string): string => {
    checkLength(source.length, characters);
    characters += source.length;
    return source;
  };
  const names = declare(spec, box, mostData);
  const parts = (spec.definitions ?? []).map((source, k): Part => {
    const pointer = `/problem/definitions/${k}`;
    return { pointer, ...blaming(pointer, () => parseDefinition(measured(source))) };
  });
  declareDefinitions(names, parts);
  const sources = sourcesOf(names);
  const { graph } = sources;
  const definitions = [...names].flatMap(([name, declared]) =>
    declared.kind === "definition" ? [sources.definitions.whole(name, declared)] : [],
  );

  const objective = blaming(OBJECTIVE_POINTER, () => {
    const { locals, value } = parseObjective(measured(spec.expression));
    new Checker(names, locals).check([value]);
    return graph.node(new Lowering(sources, locals).term(value, OUTSIDE_LOOPS));
  });
  const rows = new ConstraintRows(graph, mostRows);
  for (const [k, source] of (spec.constraints ?? []).entries()) {
    blaming(`/problem/constraints/${k}`, () => {
      const text = parseConstraint(measured(source));
      new Checker(names, text.locals).check(text.links, text.clauses);
      rows.add(source, text, new Lowering(sources, text.locals));
    });
  }

  const dimension = box.lower.length;
  return {
    box,
    dimension,
    sign: spec.sense === "maximize" ? -1 : 1,
    graph,
    objective,
    rows: rows.blocks,
    rowCount: rows.count,
    constraintGroups: rows.groups,
    definitions,
    unusedVariables: unusedVariables(names, dimension, [objective, ...rows.blocks.map(({ node }) => node)]),
    unusedData: sources.dataUse.partlyRead(),
    scalar: lazyView(dimension, objective, rows.blocks),
  };
}
