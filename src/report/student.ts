// Student's t for a 95% interval, by the formulas of Abramowitz and Stegun, Handbook of Mathematical Functions, 26.7.
import { cos, sin, tan } from "../math/elementary.ts";

/** The normal distribution's 97.5% point. */
const Z = 1.959963984540054;
const COVERAGE = 0.95;
/** From here on the expansion is good to ten digits. */
const MANY_DEGREES = 100;
const BISECTIONS = 55;

/** P(|t| < √degrees · tan(angle)); 26.7.3 and 26.7.4. */
function coverageAt(angle: number, degrees: number): number {
  const cosine = cos(angle);
  const isOdd = degrees % 2 === 1;
  let total = 0;
  for (let power = Number(isOdd), term = isOdd ? cosine : 1; power <= degrees - 2; power += 2) {
    total += term;
    term *= (cosine * cosine * (power + 1)) / (power + 2);
  }
  return isOdd ? (2 / Math.PI) * (angle + sin(angle) * total) : sin(angle) * total;
}

/** The half-width of a 95% interval, in standard errors. */
export function studentFactor(degrees: number): number {
  if (degrees >= MANY_DEGREES) {
    // 26.7.5
    const z2 = Z * Z;
    const terms = [
      (z2 + 1) / 4,
      ((5 * z2 + 16) * z2 + 3) / 96,
      (((3 * z2 + 19) * z2 + 17) * z2 - 15) / 384,
      ((((79 * z2 + 776) * z2 + 1482) * z2 - 1920) * z2 - 945) / 92160,
    ];
    return Z * (1 + terms.reduceRight((rest, term) => (term + rest) / degrees, 0));
  }
  let [low, high] = [0, Math.PI / 2];
  for (let k = 0; k < BISECTIONS; k++) {
    const middle = (low + high) / 2;
    if (coverageAt(middle, degrees) < COVERAGE) low = middle;
    else high = middle;
  }
  return Math.sqrt(degrees) * tan(low);
}
