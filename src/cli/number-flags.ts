import { InvalidArgumentError } from "commander";

export function numberOf(text: string): number {
  if (/^[-+]?[\d.]/.test(text.trim()) && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError(`${JSON.stringify(text)} is not a number. Decimals take a point.`);
}

/** Parses a flag's value, which may be written as 100000, 100_000 or 1e5. */
export function wholeNumber(largest = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    const number = /^\d[\d_]*$|^[\d.]+e\d+$/i.test(text) ? Number(text.replaceAll("_", "")) : Number.NaN;
    if (Number.isInteger(number) && number <= largest) return number;
    throw new InvalidArgumentError(`Expected a whole number up to ${largest}.`);
  };
}
