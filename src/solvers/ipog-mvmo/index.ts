import { type Hybrid, hybrid, hybridOverhead } from "../hybrid/index.ts";
import { SWARM_OPTIONS } from "../mvmo/options.ts";
import type { OptionSpecs } from "../options.ts";
import type { Algorithm } from "../solver.ts";
import { type EpisodeSettings, type Episodes, episodes, episodesOverhead } from "./episodes.ts";
import { chooseShares } from "./shares.ts";

const OPTIONS = {
  ipm: { type: "boolean", description: "Use the interior-point method, for its starts and the polish.", default: true },
  ogm: { type: "boolean", description: "Use the opposite gradient method.", default: true },
  ...SWARM_OPTIONS,
} as const satisfies OptionSpecs;

const frame = hybrid(episodes);

export const ipogMvmo: Algorithm<Hybrid<Episodes, EpisodeSettings>, typeof OPTIONS> = {
  summary: "Interior-point descents, the opposite gradient method, then mean-variance mapping with restarts.",
  options: OPTIONS,
  firstPhase: "ipm",
  overhead: (space) => hybridOverhead(space, episodesOverhead(space)),
  create: (context, options, starts) => frame.create(context, chooseShares(context, options), options, starts),
  ask: frame.ask,
  tell: frame.tell,
};
