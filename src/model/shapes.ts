// A shape is the length along each axis: [] for a number, [n] for a vector, [m, n] for a matrix.
import type { Nested, VariableSpec } from "./spec.ts";

export function shapeOf({ size }: Pick<VariableSpec, "size">): readonly number[] {
  return typeof size === "number" ? [size] : (size ?? []);
}

export function sizeOf(shape: readonly number[]): number {
  return shape.reduce((product, length) => product * length, 1);
}

/** Such as "[2][0]", for the entry at `offset` when rows are laid end to end. */
export function indicesAt(shape: readonly number[], offset: number): string {
  if (shape.length === 0) return "";
  const length = shape[shape.length - 1];
  return `${indicesAt(shape.slice(0, -1), Math.floor(offset / length))}[${offset % length}]`;
}

/** Nests the entries that `entryAt` gives by their offsets. */
export function nest<T>(shape: readonly number[], entryAt: (offset: number) => T): Nested<T> {
  let offset = 0;
  const build = (axis: number): unknown =>
    axis === shape.length ? entryAt(offset++) : Array.from({ length: shape[axis] }, () => build(axis + 1));
  return build(0) as Nested<T>;
}
