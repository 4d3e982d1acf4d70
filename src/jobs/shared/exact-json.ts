const { rawJSON } = JSON as unknown as { rawJSON(text: string): unknown };

function exactly(_: string, value: unknown): unknown {
  return Object.is(value, -0) ? rawJSON("-0") : value;
}

function withSortedKeys(value: unknown): unknown {
  if (value === null || typeof value !== "object" || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** JSON that keeps the sign of a zero, on which atan2 and division depend. */
export function exactJson(value: unknown): string {
  return JSON.stringify(value, exactly);
}

/** The same text for equal values, whatever the order of their keys. */
export function canonicalJson(value: unknown): string {
  return JSON.stringify(value, (_, field) => withSortedKeys(field));
}
