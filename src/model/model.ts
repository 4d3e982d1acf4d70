import type { Graph } from "./graph/graph.ts";
import type { Node } from "./graph/node.ts";
import type { ConstraintGroup, RowBlock } from "./lowering/constraints.ts";
import type { UnusedData } from "./lowering/data-use.ts";
import type { Definition } from "./lowering/definitions.ts";
import type { ScalarView } from "./scalar/view.ts";
import type { Box } from "./variables.ts";

/** A problem written as formulas, compiled to a graph. */
export interface Model {
  readonly box: Box;
  readonly dimension: number;
  /** What is minimised is sign · objective. */
  readonly sign: 1 | -1;
  readonly graph: Graph;
  /** In the caller's sense. */
  readonly objective: Node;
  readonly rows: readonly RowBlock[];
  readonly rowCount: number;
  /** One for each constraint text. */
  readonly constraintGroups: readonly ConstraintGroup[];
  readonly definitions: readonly Definition[];
  /** Places in a point that neither the objective nor a constraint reads. A matrix counts only if all of it is unread. */
  readonly unusedVariables: readonly number[];
  readonly unusedData: readonly UnusedData[];
  /** Built when first asked for, and then kept. Null where it would be too large. */
  scalar(): ScalarView | null;
}
