import { pow } from "../../../math/elementary.ts";
import { choosePacedSite, chooseSite } from "../../regions.ts";
import type { Part } from "../../schedule/part.ts";
import { EVOLUTION_DEFAULTS, type Evolution, type EvolutionSettings, evolution, startEvolution } from "./evolution.ts";

/** The first short evolution's evaluations for each variable. Each later one has twice as many as the last. */
const EVOLUTION_LENGTH = 600;

/** From random points: seeded with the best one, a population would only gather there. */
export const shortEvolutions: Part<Evolution> = {
  ...evolution,
  role: "search",
  weight: 0.7,
  wait: 200,
  start(context, { count, left }) {
    const length = Math.min(left, EVOLUTION_LENGTH * context.space.dimension * pow(2, count));
    return startEvolution(chooseSite(context), EVOLUTION_DEFAULTS, [], length);
  },
};

/** Paced to all that is left of the budget, and begun afresh if it converges sooner. */
export const wholeEvolution: Part<Evolution, Partial<EvolutionSettings>> = {
  ...evolution,
  role: "search",
  start(context, { options, count, left, starts }) {
    const { length, ...site } = choosePacedSite(context, count, left);
    return startEvolution(site, { ...EVOLUTION_DEFAULTS, ...options }, count === 0 ? starts : [], length);
  },
};
