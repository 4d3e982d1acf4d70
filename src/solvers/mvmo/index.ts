import type { Algorithm } from "../solver.ts";
import { SWARM_OPTIONS } from "./options.ts";
import { type Swarm, swarm } from "./swarm.ts";

export { SWARM_DEFAULTS, type Swarm, type SwarmSettings, swarm } from "./swarm.ts";

export const mvmo: Algorithm<Swarm, typeof SWARM_OPTIONS> = {
  summary: "Mean-variance mapping optimization as a swarm (MVMO-SH), from random points: the paper's baseline.",
  options: SWARM_OPTIONS,
  firstPhase: "mvmo",
  overhead: ({ dimension }) => 400 + 40 * dimension,
  create: (context, options, starts) => swarm.create(context, options, starts, context.budget),
  ask: swarm.ask,
  tell: swarm.tell,
};
