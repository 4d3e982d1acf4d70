// What the writer of a faulty text most likely meant.
import { distance } from "fastest-levenshtein";
import { quoted } from "../faults.ts";
import { FORMS, FUNCTIONS, LOOP_FUNCTIONS } from "./builtins.ts";
import { CONDITIONAL } from "./character-mends.ts";

const FUNCTION_MENDS = new Map(
  Object.entries({
    arcsin: "asin(x)",
    arccos: "acos(x)",
    arctan: "atan(x)",
    arctan2: "atan2(y, x)",
    arcsinh: "asinh(x)",
    arccosh: "acosh(x)",
    arctanh: "atanh(x)",
    gammaln: "lgamma(x)",
    loggamma: "lgamma(x)",
    factorial: "gamma(n + 1)",
    beta: "exp(lgamma(a) + lgamma(b) - lgamma(a + b))",
    ndtr: "normcdf(x)",
    pnorm: "normcdf(x)",
    normpdf: "exp(-x^2/2)/sqrt(2*pi)",
    logaddexp: "logsumexp(a, b)",
    softplus: "logsumexp(0, x)",
    sigmoid: "1/(1 + exp(-x))",
    expit: "1/(1 + exp(-x))",
    logit: "log(p/(1 - p))",
    cot: "1/tan(x)",
    sec: "1/cos(x)",
    csc: "1/sin(x)",
    square: "x^2",
    power: "pow(x, y)",
    maximum: "max(a, b)",
    minimum: "min(a, b)",
    clip: "min(max(x, low), high)",
    where: "if(a < b, yes, no)",
    length: "len(x)",
    product: "prod(x[i] for i in 0..len(x)-1)",
    mean: "sum(x[i] for i in 0..len(x)-1)/len(x)",
    dot: "sum(a[i]*b[i] for i in 0..len(a)-1)",
    norm: "sqrt(sum(x[i]^2 for i in 0..len(x)-1))",
    range: "0..n-1, which includes both ends",
  }),
);

/** Two operands with no operator between them. */
export function missingOperator(before: string, after: string): string {
  if (after === "for") {
    return `"for" belongs at the end of a constraint or a definition, or directly inside one of ${[...LOOP_FUNCTIONS.keys()].join(", ")}: ${FORMS.get("sum")}.`;
  }
  if (before === "not") return 'There is no "not". Turn the comparison round, as in a >= b for not a < b.';
  if (after === "if" || after === "else") return `An operator is missing before "${after}". ${CONDITIONAL}`;
  if (after === "and" || after === "or") {
    return `"${after}" only joins the conditions of an if. Give each constraint as a text of its own.`;
  }
  if (FUNCTIONS.has(before)) return `A function needs brackets. Write ${quoted(`${before}(${after})`)}.`;
  if (/^[\d.]/.test(before) && /^[\d.]/.test(after))
    return "An operator is missing, or this is one number, which has no spaces and one point.";
  const left = before === ")" ? "(...)" : before === "]" ? "x[i]" : before;
  const product = `${left}*${after === "(" ? "(...)" : after}`;
  return `An operator is missing. For a product write ${quoted(product)}, with brackets if it is a divisor.`;
}

/** The candidate that takes the fewest edits, if those are fewer than `tooMany` and than half the name. */
function nearest(name: string, candidates: Iterable<string>, tooMany = 3): string | undefined {
  let best: string | undefined;
  let least = Math.min(tooMany, Math.ceil((name.length + 1) / 2));
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - name.length) >= least) continue;
    const apart = distance(name.toLowerCase(), candidate.toLowerCase());
    if (apart < least) [best, least] = [candidate, apart];
  }
  return best;
}

export function unknownFunction(name: string): string {
  const rewritten = FUNCTION_MENDS.get(name.toLowerCase());
  if (rewritten) return `Unknown function ${quoted(name)}. Write ${rewritten}.`;
  const known = [...FUNCTIONS.keys(), ...FORMS.keys()].sort();
  // A name further off is more likely another function than a slip: erfinv is no misspelling of erf.
  const near = nearest(name, known, 2);
  const mend = near ? `Did you mean "${near}"?` : `The functions are ${known.join(", ")}.`;
  return `Unknown function ${quoted(name)}. ${mend}`;
}

/** `ranks` gives the number of indices that each name in scope takes. */
export function unknownName(name: string, ranks: ReadonlyMap<string, number>): string {
  if (FUNCTIONS.has(name) || FORMS.has(name)) {
    return `"${name}" is a function. Write ${FORMS.get(name) ?? `${name}(x)`}.`;
  }
  const unknown = `Unknown name ${quoted(name)}.`;
  for (let cut = 1; cut < name.length; cut++) {
    const [head, tail] = [name.slice(0, cut), name.slice(cut)];
    const subscript = tail.replace(/^_/, "").normalize("NFKC");
    if (ranks.get(head) === 1 && (/^\d+$/.test(subscript) || ranks.get(subscript) === 0)) {
      return `${unknown} Did you mean "${head}[${subscript}]"? Indices start at 0.`;
    }
    if (ranks.get(head) === 0 && ranks.has(tail)) return `${unknown} Did you mean "${head}*${tail}"?`;
  }
  const near = nearest(name, ranks.keys());
  return `${unknown} ${near ? `Did you mean "${near}"?` : 'Declare it in variables or data, or define it. Only "definitions" are shared between texts.'}`;
}
