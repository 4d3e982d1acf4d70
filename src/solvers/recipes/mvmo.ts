import { enumeration } from "../exact/enumeration.ts";
import { SWARM_OPTIONS } from "../global/mvmo/options.ts";
import { wholeSwarm } from "../global/mvmo/parts.ts";
import { swarmOverhead } from "../global/mvmo/swarm.ts";
import { lastPolish, leastViolation } from "../local/finishing.ts";
import { recipe, withDescents } from "./recipe.ts";

export const mvmo = recipe({
  summary: "Mean-variance mapping optimization as a swarm (MVMO-SH), from random points: the paper's baseline.",
  options: SWARM_OPTIONS,
  firstPhase: "mvmo",
  overhead: (space, { archiveSize }) => withDescents(space, swarmOverhead(space, archiveSize)),
  // MVMO-SH's own local search is given to its best point at the end.
  parts: [enumeration, wholeSwarm, lastPolish, leastViolation],
});
