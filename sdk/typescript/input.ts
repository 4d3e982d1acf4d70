// What a caller may write in a request, beyond JSON: read-only lists and typed arrays.

/** A Float64Array or any of its kin. */
export type TypedArray = ArrayBufferView & ArrayLike<number>;

/** A type of the API in which a list may also be read-only and, if it holds numbers, a typed array. */
export type Input<Json> = Json extends readonly (infer Item)[]
  ? readonly Input<Item>[] | (number extends Item ? TypedArray : never)
  : Json extends object
    ? { [Field in keyof Json]: Input<Json[Field]> }
    : Json;

/** Deeper than any valid request. An object that holds itself is then left for validation to refuse. */
const DEEPEST = 10;

function isFields(value: unknown): value is object {
  return Object.prototype.toString.call(value) === "[object Object]" && !("toJSON" in (value as object));
}

/** The value with a plain list for each typed array, which JSON would write as an object. It changes nothing in place. */
export function withPlainLists(value: unknown, depth = 0): unknown {
  if (typeof value !== "object" || depth > DEEPEST) return value;
  if (ArrayBuffer.isView(value) && "length" in value) return Array.from(value as TypedArray, Number);
  if (Array.isArray(value)) return value.map((item) => withPlainLists(item, depth + 1));
  if (!isFields(value)) return value;
  const fields = Object.entries(value).map(([name, field]) => [name, withPlainLists(field, depth + 1)]);
  // It keeps its prototype, which may hold fields too.
  return Object.setPrototypeOf(Object.fromEntries(fields), Object.getPrototypeOf(value));
}
