import { entry, lengthOf } from "../../model/graph/node.ts";
import type { Model } from "../../model/model.ts";
import { nest } from "../../model/shapes.ts";
import type { Nested } from "../../model/spec.ts";
import { Layout } from "./program/layout.ts";
import { ValueProgram } from "./program/values.ts";

/** Null stands for an entry that is not defined, or not finite. */
export type DefinitionValues = Record<string, Nested<number | null>>;

/** The values of a model's definitions at a point. Only a report asks, so the program is not kept. */
export function definitionsAt(
  { definitions, dimension, objective }: Model,
  point: ArrayLike<number>,
): DefinitionValues {
  let total = 0;
  const blocks = definitions.flatMap(({ varying }) =>
    varying.map(({ node, offsets }) => {
      const count = Math.max(1, lengthOf(offsets));
      total += count;
      return { node, from: total - count, step: 1, count };
    }),
  );
  const computed = new Float64Array(total);
  if (total > 0) {
    const layout = new Layout();
    layout.isLimited = false;
    const program = new ValueProgram(layout, dimension, objective, blocks, Infinity);
    layout.load();
    program.evaluate(Float64Array.from(point), 1, new Float64Array(1), computed);
  }
  let next = 0;
  // fromEntries defines own properties, so `__proto__` is an ordinary name.
  return Object.fromEntries(
    definitions.map(({ name, shape, constants, varying }) => {
      const values = constants.slice();
      for (const { offsets } of varying) {
        for (let turn = 0; turn < Math.max(1, lengthOf(offsets)); turn++)
          values[entry(offsets, turn)] = computed[next++];
      }
      return [name, nest(shape, (offset) => (Number.isFinite(values[offset]) ? values[offset] : null))];
    }),
  );
}
