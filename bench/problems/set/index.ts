import type { Entry } from "../entry.ts";
import { CONSTRAINED } from "./constrained.ts";
import { FITS } from "./fits.ts";
import { INTEGER } from "./integer.ts";
import { LANDSCAPES } from "./landscapes.ts";

export const PROBLEMS: Entry[] = [...CONSTRAINED, ...INTEGER, ...FITS, ...LANDSCAPES];
