import * as fc from "fast-check";

export const AWKWARD = [
  null,
  0,
  -1,
  0.5,
  1e308,
  -1e308,
  5e-324,
  2 ** 53,
  "",
  "1",
  "__proto__",
  "\ud800",
  [],
  [[]],
  {},
  true,
];

/** `value` with one part, at any depth, replaced or removed. */
export function damaged(value: unknown): fc.Arbitrary<unknown> {
  const replaced = fc.oneof(fc.constantFrom<unknown>(...AWKWARD), fc.jsonValue({ maxDepth: 2 }));
  if (value === null || typeof value !== "object") return replaced;
  const inside = Object.entries(value).map(([key, part]) =>
    fc.option(damaged(part), { nil: undefined, freq: 10 }).map((changed) => {
      if (Array.isArray(value)) return value.with(Number(key), changed ?? null);
      return Object.fromEntries(Object.entries({ ...value, [key]: changed }).filter(([, kept]) => kept !== undefined));
    }),
  );
  return fc.oneof(replaced, ...inside.map((arbitrary) => ({ arbitrary, weight: 2 })));
}
