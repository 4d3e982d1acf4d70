// A test for ripples, in a few evaluations. Along a line through one basin the values fall and then rise, whatever its
// shape, so a peak between two lower points shows that there are other basins close by.
import { dot } from "../../../math/cholesky.ts";
import type { Candidate } from "../../candidate.ts";
import type { Region } from "../../space.ts";
import { lengthOf } from "./frame.ts";
import type { TrustRegion } from "./steps.ts";

/** In widths of the region: how far from the centre the points lie. */
const PLACES = [-0.16, -0.12, -0.08, -0.04, 0.04, 0.08, 0.12, 0.16];

/** The frame's longest axis, scaled to one width. The objective is flattest along it, so ripples stand out most. */
function flattestAxis({ frame }: TrustRegion, { width }: Region): Float64Array {
  const n = width.length;
  const axes = Array.from(width, (_, k) => width.map((size, i) => frame.axes[k * n + i] / size));
  const longest = axes.reduce((a, b) => (lengthOf(b) > lengthOf(a) ? b : a));
  return longest.map((share, i) => (share * width[i]) / lengthOf(longest));
}

/** The points to try, as far as the line stays in the region. */
export function rippleProbes(trusted: TrustRegion, region: Region): Float64Array[] {
  const axis = flattestAxis(trusted, region);
  const points = PLACES.map((place) => trusted.best.x.map((x, i) => x + place * axis[i]));
  return points.filter((point) => point.every((x, i) => x >= region.lower[i] && x <= region.upper[i]));
}

/** Whether the answers to `rippleProbes` have a peak. A point that failed is none. */
export function showsRipples(trusted: TrustRegion, region: Region, answers: readonly Candidate[]): boolean {
  const axis = flattestAxis(trusted, region);
  const values = [trusted.best, ...answers]
    .filter(({ value }) => Number.isFinite(value))
    .sort((a, b) => dot(a.x, axis, axis.length) - dot(b.x, axis, axis.length))
    .map(({ value }) => value);
  return values.slice(1, -1).some((value, k) => value > values[k] && value > values[k + 2]);
}
