// Turns the fields' texts into values, and remembers where each value came from so that a fault can be shown there.
import type { DataValue, PerEntry } from "../../../model/spec.ts";
import type { Fault } from "../../../schema/faults.ts";
import type { Table } from "../../../tables/index.ts";

export type Field = HTMLInputElement | HTMLTextAreaElement | HTMLSelectElement;

/** A stretch of a field's text. */
export interface Place {
  field: Field;
  offset: number;
  text: string;
}

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const NO_NUMBER = /^(null|none|[+−-]?(inf|infinity|∞))$/i;
const LINE = /[^\n]+/g;
/** A line, and those after it that go on with a list: they hold no "=". */
const ASSIGNMENT = /[^\n]+(\n[ \t]*[-−+.\d[\]][^=\n]*(?![^\n]))*/g;
const GROUPED_DIGITS = /^\d{1,3}([,_\s]\d{3})+$/;

export function whole(field: Field): Place {
  return { field, offset: 0, text: field.value };
}

/** Those that are not blank. */
function partsOf(field: Field, pattern: RegExp): Place[] {
  const lines = Array.from(field.value.matchAll(pattern), ({ 0: text, index }) => ({ field, offset: index, text }));
  return lines.filter(({ text }) => text.trim());
}

/** NaN unless it is a finite decimal number. */
function parseNumber(text: string): number {
  const plain = text.trim().replaceAll("−", "-");
  return DECIMAL.test(plain) && Number.isFinite(Number(plain)) ? Number(plain) : Number.NaN;
}

/** A number, or lists of numbers in square brackets; undefined if it is neither. Null stands for "none" or "inf". */
function parseValue(text: string): PerEntry | undefined {
  const json = text.replace(/[^\s,[\]]+/g, (word) => (NO_NUMBER.test(word) ? "null" : String(parseNumber(word))));
  try {
    return JSON.parse(json.replace(/\s/g, " "));
  } catch {
    return undefined;
  }
}

export class Reading {
  /** By JSON pointer into the request. */
  readonly places = new Map<string, Place>();
  readonly faults: Fault[] = [];
  /** A fit's, once it has been read. */
  table: Table | null = null;

  text(pointer: string, place: Place): string {
    this.places.set(pointer, place);
    return place.text;
  }

  /** Those that are not blank; undefined if there are none. */
  lines(pointer: string, field: Field): string[] | undefined {
    this.text(pointer, whole(field));
    const lines = partsOf(field, LINE).map((line, index) => this.text(`${pointer}/${index}`, line));
    return lines.length > 0 ? lines : undefined;
  }

  /** Undefined if blank. */
  value(pointer: string, field: Field): PerEntry | undefined {
    const text = this.text(pointer, whole(field));
    const value = parseValue(text);
    if (value === undefined && text.trim() !== "") {
      this.refuse(pointer, "Enter a number such as -2.5, or for a vector a list such as [0, 1].");
    }
    return value ?? undefined;
  }

  /** Numbers between commas, with or without square brackets. */
  list(pointer: string, field: Field): number[] {
    const list = this.text(pointer, whole(field))
      .replace(/^\s*\[|\]\s*$/g, "")
      .split(",")
      .map(parseNumber);
    if (list.some(Number.isNaN)) this.refuse(pointer, "Enter numbers between commas, such as 1, 2.2, 4.7.");
    return list;
  }

  /** As in 5, 4×3 or 4x3; undefined if blank. */
  size(pointer: string, field: Field): number | number[] | undefined {
    const text = this.text(pointer, whole(field));
    if (text.trim() === "") return undefined;
    const lengths = text.split(/[x×*]/i).map(parseNumber);
    if (!lengths.every((length) => Number.isInteger(length) && length >= 1)) {
      this.refuse(pointer, "Enter a length such as 5, or for a matrix 4x3.");
    }
    return lengths.length === 1 ? lengths[0] : lengths;
  }

  /** Undefined if blank. */
  count(pointer: string, field: Field): number | undefined {
    const text = this.text(pointer, whole(field)).trim();
    if (text === "") return undefined;
    const count = parseNumber(GROUPED_DIGITS.test(text) ? text.replace(/\D/g, "") : text);
    if (!Number.isInteger(count) || count < 1) this.refuse(pointer, "Enter a whole number, 1 or more.");
    return count;
  }

  /** Lines of `name = value`; undefined if there are none. */
  data(pointer: string, field: Field): Record<string, DataValue> | undefined {
    this.text(pointer, whole(field));
    const data = new Map<string, DataValue>();
    for (const [index, line] of partsOf(field, ASSIGNMENT).entries()) {
      const [, name = "", text = ""] = /^\s*([^=\s]+)\s*=(.*)$/s.exec(line.text) ?? [];
      const value = parseValue(text);
      const isSound = value !== undefined && !data.has(name);
      const at = `${pointer}/${isSound ? name.replaceAll("~", "~0").replaceAll("/", "~1") : `line ${index}`}`;
      this.text(at, line);
      if (isSound) data.set(name, value as DataValue);
      else this.refuse(at, data.has(name) ? `${name} is given twice.` : "Write it as n = 3, or as t = [0, 1.5, 2].");
    }
    return data.size > 0 ? Object.fromEntries(data) : undefined;
  }

  /** The place of the value at `pointer`, or else of the nearest value that holds it. */
  placeOf(pointer: string): Place | undefined {
    if (pointer === "") return undefined;
    return this.places.get(pointer) ?? this.placeOf(pointer.slice(0, Math.max(0, pointer.lastIndexOf("/"))));
  }

  refuse(pointer: string, detail: string, position?: number): void {
    this.faults.push({ pointer, detail, position });
  }
}
