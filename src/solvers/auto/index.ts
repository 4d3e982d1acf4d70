import { descentWork } from "../cma-es/descent.ts";
import { type Hybrid, hybrid, hybridOverhead, type Shares } from "../hybrid/index.ts";
import type { Algorithm, Context } from "../solver.ts";
import { type Portfolio, portfolio } from "./portfolio.ts";

const frame = hybrid(portfolio);

/** The smaller the budget, the more of it goes to gradients: nothing else converges in so few evaluations. */
function chooseShares({ space, budget }: Context): Shares {
  const gradients = (count: number): number => (count * (space.dimension + 2)) / budget;
  return {
    starts: Math.min(0.02, gradients(400)),
    depth: Math.min(0.6, Math.max(0.1, gradients(100))),
    ogm: Math.min(0.003, gradients(50)),
    polish: Math.min(0.15, Math.max(0.01, gradients(20))),
  };
}

export const auto: Algorithm<Hybrid<Portfolio, null>> = {
  summary:
    "IPM and OGM, then whichever of CMA-ES, L-SHADE, MVMO and scans along axes is earning the budget, then a polish.",
  options: {},
  firstPhase: "ipm",
  overhead: (space) => hybridOverhead(space, 200 + 30 * space.dimension + descentWork(space.dimension)),
  create: (context, _options, starts) => frame.create(context, chooseShares(context), null, starts),
  ask: frame.ask,
  tell: frame.tell,
};
