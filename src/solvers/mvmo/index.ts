import { type Hybrid, hybrid, hybridOverhead, type Shares } from "../hybrid/index.ts";
import type { Algorithm } from "../solver.ts";
import { SWARM_OPTIONS } from "./options.ts";
import { type Swarm, type SwarmSettings, swarm, swarmOverhead } from "./swarm.ts";

export { SWARM_DEFAULTS, type Swarm, type SwarmSettings, swarm, swarmOverhead } from "./swarm.ts";

/** No IPM or OGM goes before the swarm. MVMO-SH's own local search is given to its best point at the end. */
const SHARES: Shares = { starts: 0, depth: 0, ogm: 0, polish: 0.05 };
const frame = hybrid(swarm);

export const mvmo: Algorithm<Hybrid<Swarm, SwarmSettings>, typeof SWARM_OPTIONS> = {
  summary: "Mean-variance mapping optimization as a swarm (MVMO-SH), from random points: the paper's baseline.",
  options: SWARM_OPTIONS,
  firstPhase: "mvmo",
  overhead: (space, { archiveSize }) => hybridOverhead(space, swarmOverhead(space, archiveSize)),
  create: (context, options, starts) => frame.create(context, SHARES, options, starts),
  ask: frame.ask,
  tell: frame.tell,
};
