// Fits as people meet them, in their own units. The data are the model at `truth`, with seeded noise.
import type { Case } from "./case.ts";
import { DOSES } from "./doses.ts";
import { GROWTH } from "./growth.ts";
import { KINETICS } from "./kinetics.ts";
import { OPTIONS } from "./options.ts";
import { PEAKS } from "./peaks.ts";
import { THRESHOLDS } from "./thresholds.ts";
import { WAVES } from "./waves.ts";

export const CASES: readonly Case[] = [...DOSES, ...KINETICS, ...PEAKS, ...WAVES, ...GROWTH, ...THRESHOLDS, ...OPTIONS];
