/** Rounded, with an exponent only where the digits would be hard to count. */
export function formatNumber(value: number, digits = 10): string {
  const size = Math.abs(value);
  if (size === 0 || (size >= 1e-4 && size < 10 ** digits)) return String(Number(value.toPrecision(digits)));
  return value.toExponential(digits - 1).replace(/\.?0*e\+?/, "e");
}

/** A coordinate. An integer keeps all its digits. */
export function formatCoordinate(value: number, digits = 10): string {
  return Number.isSafeInteger(value) ? String(value) : formatNumber(value, digits);
}

export function formatCount(count: number): string {
  return count.toLocaleString("en-US");
}
