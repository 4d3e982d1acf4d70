import { quoted, TextFault } from "../faults.ts";
import { readToken, type Token } from "./lexer.ts";
import { missingOperator } from "./suggestions.ts";
import type { Comparator } from "./tree.ts";

export const COMPARATORS: readonly Comparator[] = ["<", "<=", ">", ">=", "==", "!="];

/** A cursor over a text's tokens. */
export class Tokens {
  readonly #source: string;
  #previous: Token;
  current: Token;

  constructor(source: string, from = 0) {
    this.#source = source;
    this.current = readToken(source, from);
    this.#previous = this.current;
  }

  atEnd(): boolean {
    return this.current.kind === "end";
  }

  peek(): Token {
    return readToken(this.#source, this.current.end);
  }

  next(): Token {
    this.#previous = this.current;
    this.current = this.peek();
    return this.#previous;
  }

  isAt(texts: readonly string[]): boolean {
    return texts.includes(this.current.text);
  }

  /** Takes the current token if it is one of `texts`. */
  accept<T extends string>(texts: readonly T[]): T | undefined {
    const text = this.current.text as T;
    if (!texts.includes(text)) return undefined;
    this.next();
    return text;
  }

  fail(message: string): never {
    throw new TextFault(message, this.current.at);
  }

  /** Takes `text`, which must follow the operand just read; "" is the end. `usage` shows the form being read. */
  expect(text: string, usage?: string): void {
    if (this.current.text !== text) this.fail(this.#whyNot(text, usage));
    this.next();
  }

  close(opening: Token, usage?: string): void {
    const closing = opening.text === "(" ? ")" : "]";
    if (this.atEnd() || this.current.text === ";") {
      throw new TextFault(`This "${opening.text}" is never closed. Add "${closing}".`, opening.at);
    }
    this.expect(closing, usage);
  }

  #whyNot(wanted: string, usage: string | undefined): string {
    const { kind, text, at } = this.current;
    if (kind === "name" || kind === "number" || text === "(") {
      const onNewLine = this.#source.slice(this.#previous.end, at).includes("\n");
      if (wanted === ";" && onNewLine) return 'A definition ends with ";". Add one before this line.';
      return missingOperator(this.#previous.text, text);
    }
    if (usage === undefined) {
      if (text === "=") {
        if (this.#previous.text === "]") return 'Unexpected "=". A list is defined in the problem\'s "definitions".';
        return 'Unexpected "=". A definition is "name = value;", and a comparison uses ==.';
      }
      if (COMPARATORS.includes(text as Comparator)) {
        return "A comparison belongs first in if(a < b, yes, no), or at the end of a constraint.";
      }
      if (text === "[") return "Only a declared list takes an index. Group with round brackets.";
      if (wanted === "" && (text === ")" || text === "]")) return `This "${text}" closes nothing. Remove it.`;
      if (text === ",") return 'Unexpected ",". Decimals take a point, and a matrix is indexed as A[i][j].';
    }
    const found = kind === "end" ? "the text ends" : `found ${quoted(text)}`;
    return `Expected ${wanted ? `"${wanted}"` : "an operator"}, but ${found}.${usage ? ` Write ${usage}.` : ""}`;
  }
}
