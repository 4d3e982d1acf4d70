// Plain data to bytes and back, exactly: NaN, infinities, -0, typed arrays and shared references all survive.
// Layout: the length of the JSON (4 bytes, little-endian), the JSON, then the typed arrays' bytes in order of mention.

const TYPED_ARRAYS = {
  Float64Array,
  Float32Array,
  Int32Array,
  Uint32Array,
  Int16Array,
  Uint16Array,
  Int8Array,
  Uint8Array,
};
type TypedArrayName = keyof typeof TYPED_ARRAYS;

/** JSON's own scalars and objects stand for themselves; everything else is a tagged list. */
type Node = null | boolean | number | string | { [key: string]: Node } | [tag: string, ...Node[]];

export function encode(root: unknown): Uint8Array {
  const seen = new Map<object, number>();
  const buffers: Uint8Array[] = [];

  function describe(value: unknown): Node {
    if (value === undefined) return ["undefined"];
    if (typeof value === "number") {
      if (Object.is(value, -0)) return ["number", "-0"];
      return Number.isFinite(value) ? value : ["number", String(value)];
    }
    if (value === null || typeof value === "string" || typeof value === "boolean") return value;
    if (typeof value !== "object") throw new TypeError(`A ${typeof value} cannot be saved`);
    const earlier = seen.get(value);
    if (earlier !== undefined) return ["same", earlier];
    seen.set(value, seen.size);
    if (Array.isArray(value)) {
      const list: Node = ["list"];
      for (const item of value) list.push(describe(item));
      return list;
    }
    const type = Object.getPrototypeOf(value)?.constructor.name;
    if (ArrayBuffer.isView(value) && type in TYPED_ARRAYS) {
      buffers.push(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
      return [type, value.byteLength];
    }
    if (type !== "Object") throw new TypeError(`A ${type} cannot be saved`);
    const record = { ...value } as Record<string, Node>;
    for (const key in record) record[key] = describe(record[key]);
    return record;
  }

  const json = new TextEncoder().encode(JSON.stringify(describe(root)));
  const bytes = new Uint8Array(buffers.reduce((total, buffer) => total + buffer.length, 4 + json.length));
  new DataView(bytes.buffer).setUint32(0, json.length, true);
  let at = 4;
  for (const part of [json, ...buffers]) {
    bytes.set(part, at);
    at += part.length;
  }
  return bytes;
}

export function decode(bytes: Uint8Array): unknown {
  let at = 4 + new DataView(bytes.buffer, bytes.byteOffset).getUint32(0, true);
  const seen: object[] = [];
  const remember = <T extends object>(value: T): T => {
    seen.push(value);
    return value;
  };

  function build(node: Node): unknown {
    if (node === null || typeof node !== "object") return node;
    if (!Array.isArray(node)) {
      const record = remember<Record<string, unknown>>({});
      for (const [key, field] of Object.entries(node)) record[key] = build(field);
      return record;
    }
    const [tag, ...items] = node;
    if (tag === "undefined") return undefined;
    if (tag === "number") return Number(items[0]);
    if (tag === "same") return seen[Number(items[0])];
    if (tag === "list") {
      const list = remember<unknown[]>([]);
      for (const item of items) list.push(build(item));
      return list;
    }
    const from = at;
    at += Number(items[0]);
    if (at > bytes.length) throw new RangeError("The saved state is cut short");
    return remember(new TYPED_ARRAYS[tag as TypedArrayName](new Uint8Array(bytes.subarray(from, at)).buffer));
  }

  return build(JSON.parse(new TextDecoder().decode(bytes.subarray(4, at))));
}
