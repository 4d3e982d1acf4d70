import * as fc from "fast-check";
import { expect, it } from "vitest";
import { decode, encode } from "../../../src/run/codec.ts";

it("returns any plain data as it was", async () => {
  const leaves = [
    fc.double(),
    fc.string(),
    fc.boolean(),
    fc.constant(null),
    fc.constant(undefined),
    fc.float64Array(),
    fc.int32Array(),
  ];
  const data = fc.anything({ values: leaves, key: fc.stringMatching(/^[a-z]{1,3}$/) });
  await fc.assert(
    fc.property(data, (value) => {
      expect(decode(encode(value))).toStrictEqual(value);
    }),
    { seed: 1 },
  );
});

it("keeps two references to one object as one object", () => {
  const shared = { x: Float64Array.of(-0, Number.NaN) };
  const copy = decode(encode({ a: shared, list: [shared.x, shared] }));
  expect(copy.list[1]).toBe(copy.a);
  expect(copy.list[0]).toBe(copy.a.x);
});

it("refuses what it could not restore", () => {
  expect(() => encode({ seen: new Map() })).toThrow("A Map cannot be saved");
  expect(() => encode({ step: () => 1 })).toThrow("A function cannot be saved");
  expect(() => decode(encode(new Float64Array(4)).slice(0, -1))).toThrow("cut short");
});
