// A fit's numbers for people, in the command and the playground alike.

/** Enough to put the values back into the model, unless the parameters are nearly dependent. */
const LEAST_DIGITS = 6;
const MOST_DIGITS = 17;
/** For a value that has no error. */
const EXACT_DIGITS = 12;
const ERROR_DIGITS = 2;
/** Outside these powers of ten, a number is written with an exponent. */
const PLAIN_EXPONENTS = { least: -4, most: 9 };

export interface EstimateWords {
  value: string;
  /** Empty where they cannot be estimated. */
  standardError: string;
  interval: string;
}

function exponentOf(value: number): number {
  return Number(value.toExponential().split("e")[1]);
}

export function withDigits(value: number, digits: number): string {
  const short = Number(value.toPrecision(Math.max(1, Math.min(MOST_DIGITS, digits))));
  const exponent = exponentOf(short);
  return exponent < PLAIN_EXPONENTS.least || exponent > PLAIN_EXPONENTS.most ? short.toExponential() : String(short);
}

/** A value keeps every digit that its error leaves meaningful, so that a peak at 1e9 ± 30 is not rounded away. */
export function describeEstimate({
  value,
  standardError,
  interval,
}: {
  value: number;
  standardError?: number | null;
  interval: number[] | null;
}): EstimateWords {
  const doubt = standardError ?? (interval ? (interval[1] - interval[0]) / 4 : 0);
  const digitsOf = (number: number): number =>
    doubt > 0 ? exponentOf(number) - exponentOf(doubt) + ERROR_DIGITS : EXACT_DIGITS;
  return {
    value: withDigits(value, Math.max(LEAST_DIGITS, digitsOf(value))),
    standardError: typeof standardError === "number" ? withDigits(standardError, ERROR_DIGITS) : "",
    interval: interval?.map((end) => withDigits(end, Math.max(ERROR_DIGITS, digitsOf(end)))).join(" to ") ?? "",
  };
}
