/** A fault in the text being compiled; the caller knows which text that is. */
export class TextFault extends Error {
  readonly position: number;

  constructor(message: string, position: number) {
    super(message);
    this.position = position;
  }
}

/** A limit passed by the problem as a whole, which no one position is to blame for. */
export class TooLarge extends Error {}

export function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** Quotes the user's text, cut short so that a message stays readable. */
export function quoted(text: string): string {
  return text.length > 60 ? `"${[...text.slice(0, 58)].slice(0, -1).join("")}..."` : `"${text}"`;
}
