// Turns the fields' texts into values, and remembers where each value came from so that a fault can be shown there.
import type { DataValue, PerEntry } from "../../../model/spec.ts";
import type { Fault } from "../../../schema/faults.ts";

export type Field = HTMLInputElement | HTMLTextAreaElement | HTMLSelectElement;

/** A stretch of a field's text. */
export interface Place {
  field: Field;
  offset: number;
  text: string;
}

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const GROUPED_DIGITS = /^\d{1,3}([,_\s]\d{3})+$/;

export function whole(field: Field): Place {
  return { field, offset: 0, text: field.value };
}

/** Those that are not blank. */
export function linesOf(field: Field): Place[] {
  const lines = Array.from(field.value.matchAll(/[^\n]+/g), ({ 0: text, index }) => ({ field, offset: index, text }));
  return lines.filter(({ text }) => text.trim());
}

/** NaN unless it is a finite decimal number. */
function parseNumber(text: string): number {
  const plain = text.trim().replaceAll("−", "-");
  return DECIMAL.test(plain) && Number.isFinite(Number(plain)) ? Number(plain) : Number.NaN;
}

/** A number, or lists of numbers in square brackets; null if it is neither. */
function parseValue(text: string): DataValue | null {
  const json = text.replace(/[^\s,[\]]+/g, (word) => String(parseNumber(word))).replace(/\s/g, " ");
  try {
    return JSON.parse(json);
  } catch {
    return null;
  }
}

export class Reading {
  /** By JSON pointer into the request. */
  readonly places = new Map<string, Place>();
  readonly faults: Fault[] = [];

  text(pointer: string, place: Place): string {
    this.places.set(pointer, place);
    return place.text;
  }

  bound(pointer: string, field: Field): number | number[] {
    const value = parseValue(this.text(pointer, whole(field)));
    if (value === null) this.refuse(pointer, "Enter a number such as -2.5, or for a vector a list such as [0, 1].");
    return value as number | number[];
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
    for (const [index, line] of linesOf(field).entries()) {
      const [, name = "", text = ""] = /^\s*([^=\s]+)\s*=(.*)$/.exec(line.text) ?? [];
      const value = parseValue(text);
      const isSound = value !== null && !data.has(name);
      const at = `${pointer}/${isSound ? name.replaceAll("~", "~0").replaceAll("/", "~1") : `line ${index}`}`;
      this.text(at, line);
      if (isSound) data.set(name, value);
      else this.refuse(at, data.has(name) ? `${name} is given twice.` : "Write it as n = 3, or as t = [0, 1.5, 2].");
    }
    return data.size > 0 ? Object.fromEntries(data) : undefined;
  }

  /** The place of the value at `pointer`, or else of the nearest value that holds it. */
  placeOf(pointer: string): Place | undefined {
    if (pointer === "") return undefined;
    return this.places.get(pointer) ?? this.placeOf(pointer.slice(0, Math.max(0, pointer.lastIndexOf("/"))));
  }

  private refuse(pointer: string, detail: string): void {
    this.faults.push({ pointer, detail });
  }
}

/** The text that reads back as this value. */
export function writeValue(value: DataValue | PerEntry = null): string {
  return value === null ? "" : JSON.stringify(value).replaceAll(",", ", ");
}
