// A result's numbers by name.
import type { Nested } from "../../../model/spec.ts";

/** A choice is a text, and a definition's entry that has no value is null. */
export type Item = number | string | null;
export type Entry<Value = Item> = [name: string, value: Value];

/** Each item under a name such as "x[1][2]", in the order of a flat point. */
export function entriesOf([name, value]: Entry<Nested<Item>>): Entry[] {
  return Array.isArray(value) ? value.flatMap((item, i) => entriesOf([`${name}[${i}]`, item])) : [[name, value]];
}

/** The rows of each matrix in the value. One with three indices is a stack of matrices. */
export function matricesOf([name, value]: Entry<Nested<Item>>): Entry<Item[][]>[] {
  if (!Array.isArray(value) || !Array.isArray(value[0])) return [];
  if (!Array.isArray(value[0][0])) return [[name, value as Item[][]]];
  return value.flatMap((layer, i) => matricesOf([`${name}[${i}]`, layer]));
}
