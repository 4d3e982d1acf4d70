import { descentWork } from "../cma-es/descent.ts";
import { type Hybrid, hybrid, hybridOverhead } from "../hybrid/index.ts";
import { chooseShares } from "../ipog-mvmo/shares.ts";
import type { Algorithm } from "../solver.ts";
import { type Portfolio, portfolio } from "./portfolio.ts";

const frame = hybrid(portfolio);

export const auto: Algorithm<Hybrid<Portfolio, null>> = {
  summary:
    "IPM and OGM, then whichever of CMA-ES, L-SHADE, MVMO and OGM along lines is earning the budget, then a polish.",
  options: {},
  firstPhase: "ipm",
  overhead: (space) => hybridOverhead(space, 200 + 30 * space.dimension + descentWork(space.dimension)),
  create: (context, _options, starts) =>
    frame.create(context, chooseShares(context, { ipm: true, ogm: true }), null, starts),
  ask: frame.ask,
  tell: frame.tell,
};
