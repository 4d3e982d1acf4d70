// Turns an .nl file's expressions, which are in prefix order, into texts. Chains can be thousands deep, so nothing recurses.
import { atom, BINDING, keptSmall, OPERATORS, type Piece, UNSUPPORTED } from "./operators.ts";
import type { Source } from "./source.ts";

interface Pending {
  write: (operands: Piece[]) => Piece;
  count: number;
  operands: Piece[];
}

export class ExpressionReader {
  readonly definitions: string[] = [];
  readonly #source: Source;
  /** The name of each variable, and of each defined variable so far. */
  readonly #names: Map<number, string>;

  constructor(source: Source, names: readonly string[]) {
    this.#source = source;
    this.#names = new Map(names.entries());
  }

  #name(text: string): string {
    const name = `_${this.definitions.length}`;
    this.definitions.push(`${name} = ${text}`);
    return name;
  }

  readonly #named = (piece: Piece): Piece =>
    piece.depth === 0 && piece.binding === BINDING.atom ? piece : atom(this.#name(piece.text));

  define(index: number, text: string): void {
    if (this.#names.has(index)) this.#source.fail(`Variable ${index} is defined already.`);
    this.#names.set(index, this.#name(text));
  }

  nameOf(index: number): string {
    return this.#names.get(index) ?? this.#source.fail(`There is no variable ${index}.`);
  }

  read(): string {
    const pending: Pending[] = [];
    for (;;) {
      const key = this.#source.key();
      if (key === "o") {
        pending.push(this.#operator());
        continue;
      }
      let piece = this.#leaf(key);
      for (let top = pending.at(-1); top && top.operands.push(piece) === top.count; top = pending.at(-1)) {
        pending.pop();
        piece = keptSmall(top.write(top.operands), this.#named);
      }
      if (pending.length === 0) return piece.text;
    }
  }

  #operator(): Pending {
    const source = this.#source;
    const code = source.whole();
    const operator = OPERATORS[code];
    if (!operator) return source.fail(`Operator ${code} (${UNSUPPORTED[code] ?? "unknown"}) is not supported.`);
    if (operator.operands === "listed") source.record();
    const count = operator.operands === "listed" ? source.whole() : operator.operands;
    if (count < 1) source.fail("A list has no operands.");
    return { write: (operands) => operator.write(operands, this.#named), count, operands: [] };
  }

  #leaf(key: string): Piece {
    const source = this.#source;
    if (key === "v") return atom(this.nameOf(source.whole()));
    if (key === "f" || key === "h") source.fail("Imported functions and their texts are not supported.");
    if (!"nsl".includes(key)) source.fail(`"${key}" begins no part of an expression.`);
    const value = key === "n" ? source.real() : source.whole(key === "s" ? 2 : 4);
    if (!Number.isFinite(value)) source.fail("A number in an expression is infinite.");
    // Everywhere that a piece can stand, the language reads a leading minus as part of the operand.
    return atom(String(value));
  }
}
