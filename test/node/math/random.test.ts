import { expect, it } from "vitest";
import { Random } from "../../../src/math/random.ts";

const mean = (count, draw) => Array.from({ length: count }, draw).reduce((sum, value) => sum + value) / count;

it("draws uniforms and normals with the right moments", () => {
  const random = new Random(1);
  expect(mean(1e5, () => random.uniform())).toBeCloseTo(1 / 2, 2);
  expect(mean(1e5, () => random.below(4))).toBeCloseTo(1.5, 1);
  expect(mean(1e5, () => random.normal() ** 2)).toBeCloseTo(1, 1);
  expect(mean(1e6, () => random.normal() ** 4)).toBeCloseTo(3, 1);
});

it("gives neighbouring seeds unrelated streams", () => {
  expect(
    mean(2e4, (_, seed) => (new Random(seed).uniform() - 0.5) * (new Random(seed + 1).uniform() - 0.5)),
  ).toBeCloseTo(0, 2);
});

it("goes on from a saved state, between the two normals of a pair too", () => {
  const random = new Random("a seed");
  random.normal();
  const copy = new Random(random.save());
  expect([copy.normal(), copy.uniform()]).toEqual([random.normal(), random.uniform()]);
});
