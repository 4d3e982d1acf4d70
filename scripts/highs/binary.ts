// Reading and writing the WebAssembly binary format, as far as metering needs it.

export class Reader {
  readonly bytes: Uint8Array;
  at = 0;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
  }

  get isDone(): boolean {
    return this.at >= this.bytes.length;
  }

  byte(): number {
    return this.bytes[this.at++];
  }

  /** An unsigned LEB128 number. It also steps over a signed one. */
  number(): number {
    let value = 0;
    for (let weight = 1; ; weight *= 128) {
      const byte = this.byte();
      value += (byte & 127) * weight;
      if (byte < 128) return value;
    }
  }

  /** Bytes that follow their count. */
  sized(): Uint8Array {
    const size = this.number();
    this.at += size;
    return this.bytes.subarray(this.at - size, this.at);
  }

  text(): string {
    return Buffer.from(this.sized()).toString();
  }

  rest(): Uint8Array {
    return this.bytes.subarray(this.at);
  }
}

export function leb128(value: number): number[] {
  return value < 128 ? [value] : [(value & 127) | 128, ...leb128(value >>> 7)];
}

export function sized(contents: Uint8Array | string): Buffer {
  const bytes = Buffer.from(contents);
  return Buffer.concat([Buffer.from(leb128(bytes.length)), bytes]);
}

export function vector(items: Uint8Array[]): Buffer {
  return Buffer.concat([Buffer.from(leb128(items.length)), ...items]);
}

const HEADER_SIZE = 8;
export const SECTION = { imports: 2, globals: 6, exports: 7, code: 10 } as const;

/** The module with some of its sections replaced, by id. */
export function rewriteSections(module: Uint8Array, edits: Record<number, (section: Reader) => Uint8Array>): Buffer {
  const parts = [module.subarray(0, HEADER_SIZE)];
  const reader = new Reader(module.subarray(HEADER_SIZE));
  while (!reader.isDone) {
    const id = reader.byte();
    const section = reader.sized();
    parts.push(Uint8Array.of(id), sized(edits[id]?.(new Reader(section)) ?? section));
  }
  return Buffer.concat(parts);
}
