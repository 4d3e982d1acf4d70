// The items of an .nl file, in its text form or its binary one. Both begin with ten lines of text.
import { failAt, ModelFileError, parseNumber } from "../file-model.ts";

const HEADER_LINES = 10;
const NEWLINE = 10;
/** The header's code for numbers that are stored with their most significant byte first. */
const BIG_ENDIAN = 2;

export interface Source {
  /** The numbers of each line of the header. */
  readonly header: number[][];
  /** Whether anything is left. */
  hasMore(): boolean;
  /** Begins a record with a letter or a digit, and returns that. */
  key(): string;
  /** Begins a record that has no key. */
  record(): void;
  /** `bytes` is its size in the binary form. */
  whole(bytes?: 2 | 4): number;
  real(): number;
  word(): string;
  /** Throws, and names the place that was last read. */
  fail(message: string): never;
}

function wordsOf(line: string): string[] {
  return line.replace(/#.*/s, "").split(/\s+/).filter(Boolean);
}

class TextSource implements Source {
  readonly header: number[][];
  readonly #lines: string[];
  #line = HEADER_LINES;
  #words: string[] = [];

  constructor(header: number[][], body: Uint8Array) {
    this.header = header;
    this.#lines = new TextDecoder().decode(body).split("\n");
  }

  hasMore(): boolean {
    if (this.#words.length > 0) this.fail(`"${this.#words[0]}" is one item too many.`);
    for (; this.#line - HEADER_LINES < this.#lines.length; this.#line++) {
      if (/^\s*[^\s#]/.test(this.#lines[this.#line - HEADER_LINES])) return true;
    }
    return false;
  }

  record(): void {
    if (!this.hasMore()) this.fail("The file ends too early.");
    this.#words = wordsOf(this.#lines[this.#line++ - HEADER_LINES]);
  }

  key(): string {
    this.record();
    const first = this.word();
    if (first.length > 1) this.#words.unshift(first.slice(1));
    return first[0];
  }

  word(): string {
    return this.#words.shift() ?? this.fail("An item is missing.");
  }

  whole(): number {
    const word = this.word();
    return /^[+-]?\d{1,15}$/.test(word) ? Number(word) : this.fail(`"${word}" is not a whole number.`);
  }

  real(): number {
    const word = this.word();
    const value = parseNumber(word);
    return Number.isNaN(value) ? this.fail(`"${word}" is not a number.`) : value;
  }

  fail(message: string): never {
    return failAt(this.#line, message);
  }
}

class BinarySource implements Source {
  readonly header: number[][];
  readonly #view: DataView;
  readonly #isLittleEndian: boolean;
  #at: number;

  constructor(header: number[][], bytes: Uint8Array, from: number) {
    this.header = header;
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.#isLittleEndian = header[5][2] !== BIG_ENDIAN;
    this.#at = from;
  }

  /** Passes over some bytes, and returns where they begin. */
  #take(count: number): number {
    if (count < 0 || this.#at + count > this.#view.byteLength) this.fail("The file ends too early.");
    this.#at += count;
    return this.#at - count;
  }

  hasMore(): boolean {
    return this.#at < this.#view.byteLength;
  }

  record(): void {}

  key(): string {
    return String.fromCharCode(this.#view.getUint8(this.#take(1)));
  }

  word(): string {
    const length = this.whole();
    const from = this.#view.byteOffset + this.#take(length);
    return new TextDecoder().decode(new Uint8Array(this.#view.buffer, from, length).slice());
  }

  whole(bytes = 4): number {
    return this.#view[bytes === 2 ? "getInt16" : "getInt32"](this.#take(bytes), this.#isLittleEndian);
  }

  real(): number {
    const value = this.#view.getFloat64(this.#take(8), this.#isLittleEndian);
    return Number.isNaN(value) ? this.fail("A number is NaN.") : value;
  }

  fail(message: string): never {
    throw new ModelFileError(`Byte ${this.#at}: ${message}`);
  }
}

export function openSource(bytes: Uint8Array): Source {
  const header: number[][] = [];
  let form = "";
  let from = 0;
  for (let line = 1; line <= HEADER_LINES; line++) {
    const end = bytes.indexOf(NEWLINE, from);
    let text = new TextDecoder().decode(bytes.subarray(from, end < 0 ? bytes.length : end));
    if (line === 1) [form, text] = [text.charAt(0), text.slice(1)];
    if (form !== "g" && form !== "b") failAt(1, 'An .nl file begins with "g" or "b".');
    if (end < 0) failAt(line, `The file ends within its header of ${HEADER_LINES} lines.`);
    const words = wordsOf(text);
    // The first line may end in a tolerance.
    const stray = words.find((word) => (line === 1 ? Number.isNaN(parseNumber(word)) : !/^\d{1,10}$/.test(word)));
    if (stray) failAt(line, `"${stray}" is not a count.`);
    header.push(words.map(Number));
    from = end + 1;
  }
  return form === "g" ? new TextSource(header, bytes.subarray(from)) : new BinarySource(header, bytes, from);
}
