import { type Candidate, copyCandidate } from "../../candidate.ts";
import { choosePacedSite, chooseSite } from "../../regions.ts";
import type { Part } from "../../schedule/part.ts";
import type { Context } from "../../solver.ts";
import type { Region } from "../../space.ts";
import { SWARM_DEFAULTS, type Swarm, type SwarmSettings, startSwarm, swarm } from "./swarm.ts";

/** The first swarm's evaluations for each variable. Each later one has that many more. */
const SWARM_LENGTH = 250;

/** The minima that a swarm in this region can map from. */
function seedsIn({ minima }: Context, { lower, upper }: Region): Candidate[] {
  return minima.filter(({ x }) => x.every((value, i) => value >= lower[i] && value <= upper[i])).map(copyCandidate);
}

/** MVMO-SH, which crosses what has been found and redraws a few coordinates at a time. */
export const shortSwarms: Part<Swarm, Partial<SwarmSettings>> = {
  ...swarm,
  role: "search",
  weight: 0.3,
  wait: 150,
  start(context, { options, count, left }) {
    const { region } = chooseSite(context);
    const length = Math.min(left, SWARM_LENGTH * context.space.dimension * (count + 1));
    return startSwarm(region, { ...SWARM_DEFAULTS, ...options }, seedsIn(context, region), length);
  },
};

/** Paced to all that is left of the budget. */
export const wholeSwarm: Part<Swarm, SwarmSettings> = {
  ...swarm,
  role: "search",
  start(context, { options, count, left }) {
    const { region, length } = choosePacedSite(context, count, left);
    return startSwarm(region, options, seedsIn(context, region), length);
  },
};
