// One search by one method, from its start to its end. Only one is alive at a time, which bounds the saved state.
import type { Batch } from "../batch.ts";
import { type Descent, descent } from "../cma-es/descent.ts";
import { type Evolution, evolution } from "../l-shade/evolution.ts";
import { type Swarm, swarm } from "../mvmo/index.ts";
import { type Lines, lines } from "../ogm/lines.ts";
import type { Context, Solver } from "../solver.ts";

export type Episode =
  | { method: "lines"; state: Lines }
  | { method: "descent"; state: Descent }
  | { method: "evolution"; state: Evolution; until: number }
  | { method: "swarm"; state: Swarm; until: number };

const METHODS: Record<Episode["method"], Solver<Episode["state"]>> = { lines, descent, evolution, swarm };

export const episode: Solver<Episode> = {
  ask(running: Episode, context: Context, batch: Batch): boolean {
    if ("until" in running && context.spent >= running.until) return false;
    return METHODS[running.method].ask(running.state, context, batch);
  },

  tell(running: Episode, context: Context, batch: Batch): void {
    METHODS[running.method].tell(running.state, context, batch);
  },
};
