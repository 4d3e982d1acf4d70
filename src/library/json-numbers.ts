// JSON writes NaN and the infinities as null. Where null has the meaning that the caller intends, the library reads them
// as the service would get them from a client.

/** A request's lists are at most this deep. One that holds itself is left for validation to refuse. */
const DEEPEST = 3;

function replaced(value: unknown, odd: number, depth = 0): unknown {
  if (Array.isArray(value) && depth < DEEPEST) return value.map((item) => replaced(item, odd, depth + 1));
  return Object.is(value, odd) ? null : value;
}

function withOpenEnds(variable: unknown): unknown {
  const { lower, upper } = Object(variable);
  if (lower === undefined && upper === undefined) return variable;
  return { ...Object(variable), lower: replaced(lower, -Infinity), upper: replaced(upper, Infinity) };
}

function withGaps(data: unknown): unknown {
  if (typeof data !== "object" || !data || Array.isArray(data)) return data;
  return Object.fromEntries(Object.entries(data).map(([name, column]) => [name, replaced(column, Number.NaN)]));
}

/** An infinite bound becomes none, and a fit's NaN a missing value. The request has not been checked yet. */
export function withOddNumbersAsNull(request: unknown): unknown {
  const { problem } = Object(request);
  if (problem?.kind !== "expression" && problem?.kind !== "fit") return request;
  const { kind, variables, data } = problem;
  const changes = {
    variables: Array.isArray(variables) ? variables.map(withOpenEnds) : variables,
    data: kind === "fit" ? withGaps(data) : data,
  };
  return { ...Object(request), problem: { ...problem, ...changes } };
}
