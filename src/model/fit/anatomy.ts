// What the form of a fit's formula tells: which parameters are linear, and what pieces, waves and factors it has.
import { type RowTerm, termsUnder } from "./formula.ts";

export const WAVES: ReadonlySet<string> = new Set(["sin", "cos", "tan"]);
const LOGARITHMS = new Set(["log", "log2", "log10"]);

/** Whether a term depends on both a parameter and a column. */
export function isShaped({ parameters, columns }: RowTerm): boolean {
  return parameters.length > 0 && columns.length > 0;
}

/** The arguments in each of which a term is affine. */
function affineArguments({ op, args }: RowTerm): readonly RowTerm[] {
  if (op === "sum" || op === "mul") return args;
  return op === "div" ? [args[0]] : op === "select" ? args.slice(1) : [];
}

/** As many of the `candidates` as possible in which the formula is jointly affine, taken in order. */
export function linearParameters(formula: RowTerm, candidates: readonly number[]): number[] {
  const terms = termsUnder([formula]);
  const chosen = new Set<number>();
  const holdsChosen = ({ parameters }: RowTerm): boolean => parameters.some((place) => chosen.has(place));
  const staysAffine = (term: RowTerm): boolean => {
    const holders = term.args.filter(holdsChosen).length;
    return holders === affineArguments(term).filter(holdsChosen).length && !(term.op === "mul" && holders > 1);
  };
  for (const place of candidates) {
    chosen.add(place);
    if (!terms.every(staysAffine)) chosen.delete(place);
  }
  return [...chosen];
}

/** Each factor of a divisor is a piece of its own, and so is each term of a sum that is fitted on a log scale. */
function piecesOf({ op }: RowTerm, curved: RowTerm[]): RowTerm[][] {
  const [inner] = curved;
  const isLoggedSum = LOGARITHMS.has(op) && inner.op === "sum";
  const parts = op === "div" ? factorsOf(inner).map(({ term }) => term) : isLoggedSum ? inner.args : null;
  return parts?.filter((part) => isShaped(part) || !isShaped(inner)).map((part) => [part]) ?? [curved];
}

/** Those `among` the parameters of each curved piece that the formula adds or multiplies up, such as a peak's place and width. */
export function featuresOf(formula: RowTerm, among: readonly number[]): number[][] {
  const features = new Map<string, number[]>();
  const outer = new Set([formula]);
  for (const term of outer) {
    const affine = affineArguments(term);
    for (const arg of affine) outer.add(arg);
    const curved = term.args.filter((arg) => !affine.includes(arg) && arg.parameters.length > 0);
    if (curved.length === 0 || term.columns.length === 0) continue;
    for (const piece of piecesOf(term, curved)) {
      const places = among.filter((i) => piece.some(({ parameters }) => parameters.includes(i)));
      if (places.length > 0) features.set(places.join(), places);
    }
  }
  return [...features.values()].sort((a, b) => a[0] - b[0]);
}

/** For each two features that have equally many parameters of their own, the function that exchanges those in a point. */
export function exchangesOf(features: readonly number[][]): ((x: Float64Array) => Float64Array)[] {
  return features.flatMap((feature, k) =>
    features.slice(k + 1).flatMap((other) => {
      const [own, theirs] = [feature.filter((i) => !other.includes(i)), other.filter((i) => !feature.includes(i))];
      if (own.length !== theirs.length) return [];
      return (x: Float64Array) => x.map((value, i) => x[theirs[own.indexOf(i)] ?? own[theirs.indexOf(i)]] ?? value);
    }),
  );
}

/** The angles of sines, cosines and tangents that are shaped. */
export function anglesOf(formula: RowTerm): RowTerm[] {
  const waves = termsUnder([formula]).filter((term) => WAVES.has(term.op) && isShaped(term));
  return [...new Set(waves.map(({ args }) => args[0]))];
}

export interface Factor {
  term: RowTerm;
  divides: boolean;
}

export function factorsOf(term: RowTerm, divides = false): Factor[] {
  if (term.op !== "mul" && term.op !== "div") return [{ term, divides }];
  return [...factorsOf(term.args[0], divides), ...factorsOf(term.args[1], divides !== (term.op === "div"))];
}

/** The parameters that multiply an exponential or a power which others shape, as A does in A*exp(-r*t). */
export function prefactorsOf(formula: RowTerm): number[] {
  return termsUnder([formula]).flatMap((product) => {
    const factors = factorsOf(product).map(({ term }) => term);
    const isSteep = factors.some((term) => (term.op === "exp" || term.op === "pow") && isShaped(term));
    return isSteep ? factors.filter(({ op }) => op === "parameter").map(({ value }) => value) : [];
  });
}

/** The divisors that are sums of parameters alone, such as ka - ke. */
export function constantDivisorsOf(formula: RowTerm): RowTerm[] {
  return termsUnder([formula])
    .flatMap(({ op, args }) => (op === "div" ? factorsOf(args[1]) : []))
    .map(({ term }) => term)
    .filter(({ op, columns }) => op === "sum" && columns.length === 0);
}
