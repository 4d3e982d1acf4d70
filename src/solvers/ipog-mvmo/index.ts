import { type Hybrid, hybrid, hybridOverhead, type Shares } from "../hybrid/index.ts";
import { SWARM_OPTIONS } from "../mvmo/options.ts";
import type { OptionSpecs } from "../options.ts";
import type { Algorithm } from "../solver.ts";
import { type EpisodeSettings, type Episodes, episodes, episodesOverhead } from "./episodes.ts";

export { EPISODE_DEFAULTS, type EpisodeSettings, type Episodes, episodes, episodesOverhead } from "./episodes.ts";

const OPTIONS = {
  ipm: { type: "boolean", description: "Use the interior-point method, for its starts and the polish.", default: true },
  ogm: { type: "boolean", description: "Use the opposite gradient method.", default: true },
  ...SWARM_OPTIONS,
} as const satisfies OptionSpecs;

const STARTS = 0.05;
const DEPTH = 0.3;
const OGM = 0.005;
const POLISH = 0.02;
const frame = hybrid(episodes);

export const ipogMvmo: Algorithm<Hybrid<Episodes, EpisodeSettings>, typeof OPTIONS> = {
  summary: "Interior-point descents, the opposite gradient method, then mean-variance mapping with restarts.",
  options: OPTIONS,
  firstPhase: "ipm",
  overhead: (space) => hybridOverhead(space, episodesOverhead(space)),
  create(context, options, starts) {
    const shares: Shares = { starts: STARTS, depth: DEPTH, ogm: options.ogm ? OGM : 0, polish: POLISH };
    if (!options.ipm) shares.starts = shares.depth = shares.polish = 0;
    return frame.create(context, shares, options, starts);
  },
  ask: frame.ask,
  tell: frame.tell,
};
