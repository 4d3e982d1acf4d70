// Recursive descent over:
//   text    = { name "=" sum ";" } sum [ comparator sum ]
//   sum     = product { ("+" | "-") product }
//   product = signed { ("*" | "/") signed }
//   signed  = ("+" | "-") signed | primary [ superscript ] [ "^" signed ]
//   primary = number | "(" sum ")" | name { "[" sum "]" } | name "(" arguments ")"

import { EXPRESSION_LIMITS } from "../expression-limits.ts";
import { quoted, TextFault } from "../faults.ts";
import { FORMS, FUNCTIONS } from "./builtins.ts";
import { numberOf, type Token } from "./lexer.ts";
import { unknownFunction } from "./suggestions.ts";
import { COMPARATORS, Tokens } from "./tokens.ts";
import type { Comparison, Operator, Term, Text } from "./tree.ts";

export type Role = "objective" | "constraint";

const ADDITIVE: readonly Operator[] = ["+", "-"];
const MULTIPLICATIVE: readonly Operator[] = ["*", "/"];
const NO_INDICES: readonly Term[] = [];

export function parse(source: string, role: Role): Text {
  return new Parser(source).text(role);
}

class Parser {
  readonly #tokens: Tokens;
  #depth = 0;

  constructor(source: string) {
    this.#tokens = new Tokens(source);
  }

  text(role: Role): Text {
    const tokens: Tokens = this.#tokens;
    const definitions: Text["definitions"] = [];
    while (tokens.current.kind === "name" && tokens.peek().text === "=") {
      const { text: name, at } = tokens.next();
      const equals = tokens.next();
      const { text: after } = tokens.current;
      if (after === "<" || after === ">") throw new TextFault(`Write ${after}= for =${after}.`, equals.at);
      definitions.push({ at, name, value: this.#sum() });
      if (!tokens.atEnd()) tokens.expect(";");
      if (tokens.atEnd()) {
        const mend = role === "constraint" ? "For an equality write ==." : `Remove ${quoted(`${name} =`)}.`;
        throw new TextFault(`This defines ${quoted(name)}, and no ${role} follows. ${mend}`, equals.at);
      }
    }
    const ending = role === "constraint" ? this.#constraint() : { sides: [this.#sum()] };
    if (tokens.accept([";"]) && !tokens.atEnd()) {
      tokens.fail(`A text holds one ${role}. Only definitions, "name = value;", may come before it.`);
    }
    tokens.expect("");
    return { definitions, ...ending };
  }

  #constraint(): Omit<Text, "definitions"> {
    const { comparator, left, right, at } = this.#comparison("left <= right, left >= right or left == right");
    if (comparator === "!=") throw new TextFault("A constraint cannot use !=. Write abs(a - b) >= gap.", at);
    if (comparator === "<" || comparator === ">") {
      throw new TextFault(`A constraint includes its boundary. Write ${comparator}= for ${comparator}.`, at);
    }
    return { sides: [left, right], comparator };
  }

  #comparison(usage: string): Comparison & { at: number } {
    const tokens: Tokens = this.#tokens;
    const left = this.#sum();
    const { at, text, kind } = tokens.current;
    const comparator = tokens.accept(COMPARATORS);
    if (!comparator) {
      if (text === "=") tokens.fail("A comparison is written ==, <= or >=; a single = only defines a name.");
      if (kind === "name" || kind === "number" || text === "(") tokens.expect("<=");
      tokens.fail(`A comparison is missing. Write ${usage}.`);
    }
    const right = this.#sum();
    if (COMPARATORS.some((another) => another === tokens.current.text)) {
      tokens.fail("Comparisons do not chain. Write a <= b and b <= c as two constraints, or nest if(...).");
    }
    return { comparator, left, right, at };
  }

  #sum(): Term {
    return this.#chain(ADDITIVE);
  }

  #chain(level: readonly Operator[]): Term {
    const operands: Term[] = [];
    const operators: Operator[] = [];
    for (;;) {
      operands.push(level === ADDITIVE ? this.#chain(MULTIPLICATIVE) : this.#signed());
      const operator = this.#tokens.accept(level);
      if (!operator) break;
      operators.push(operator);
    }
    if (operators.length === 0) return operands[0];
    // A copy drops the spare room of a grown array, which would triple the size of a long text's tree.
    return { kind: "chain", at: operands[0].at, operands: operands.slice(), operators: operators.slice() };
  }

  #signed(): Term {
    const tokens: Tokens = this.#tokens;
    if (this.#depth++ > EXPRESSION_LIMITS.nesting) {
      tokens.fail(`This is nested more than ${EXPRESSION_LIMITS.nesting} deep. Name its parts: "part = ...; ...".`);
    }
    const { at } = tokens.current;
    const sign = tokens.accept(ADDITIVE);
    const operand = sign ? this.#signed() : this.#power();
    this.#depth--;
    return sign === "-" ? { kind: "negate", at, operand } : operand;
  }

  #power(): Term {
    const tokens = this.#tokens;
    const raised = (base: Term, exponent: Term): Term => ({
      kind: "call",
      at: base.at,
      name: "^",
      args: [base, exponent],
    });
    const first = tokens.current;
    let base = this.#primary();
    if (tokens.current.kind === "superscript") {
      base = raised(base, { kind: "number", at: tokens.current.at, value: numberOf(tokens.next()) });
    }
    const power = tokens.accept(["^"]) ? raised(base, this.#signed()) : base;
    if (
      tokens.current.text === "(" &&
      FUNCTIONS.has(first.text) &&
      power.kind === "call" &&
      power.name === "^" &&
      power.args[0].kind === "reference"
    ) {
      throw new TextFault(`The power of a function follows its brackets. Write ${first.text}(x)^2.`, first.at);
    }
    return power;
  }

  #primary(): Term {
    const tokens: Tokens = this.#tokens;
    const { kind, text, at } = tokens.current;
    if (kind === "number") return { kind, at, value: numberOf(tokens.next()) };
    if (kind === "name") {
      const name = tokens.next();
      return tokens.current.text === "(" ? this.#call(name) : this.#reference(name);
    }
    if (kind === "end") tokens.fail("The text ends where a number, a name or a bracket is expected.");
    if (text === "[") tokens.fail("Group with round brackets. A list belongs in data.");
    if (text !== "(") tokens.fail(`Expected a number, a name or "(", but found ${quoted(text)}.`);
    const opening = tokens.next();
    const inner = this.#sum();
    tokens.close(opening);
    return inner;
  }

  #reference({ text: name, at }: Token): Term {
    let indices = NO_INDICES;
    while (this.#tokens.current.text === "[") {
      if (indices.length === 2) this.#tokens.fail("Nothing takes more than two indices.");
      const opening = this.#tokens.next();
      indices = indices.concat(this.#sum());
      this.#tokens.close(opening);
    }
    return { kind: "reference", at, name, indices, reading: "fixed" };
  }

  #call(name: Token): Term {
    const opening = this.#tokens.next();
    const term = this.#arguments(name);
    this.#tokens.close(opening, FORMS.get(name.text));
    return term;
  }

  #arguments({ text: name, at }: Token): Term {
    const tokens: Tokens = this.#tokens;
    const usage = FORMS.get(name) ?? "";
    if (name === "if") {
      const condition = this.#comparison(usage);
      tokens.expect(",", usage);
      const yes = this.#sum();
      tokens.expect(",", usage);
      return { kind: "if", at, condition, yes, no: this.#sum() };
    }
    if (name === "sum" || name === "prod") return this.#loop(name, at, usage);
    const args: Term[] = [];
    if (tokens.current.text !== ")") {
      do args.push(this.#sum());
      while (tokens.accept([","]));
    }
    if (name !== "len") return { kind: "call", at, name, args };
    if (args.length === 1 && args[0].kind === "reference") return { kind: "len", at, list: args[0] };
    throw new TextFault("len takes the name of one list, as in len(x) or len(A[0]).", at);
  }

  #loop(name: "sum" | "prod", at: number, usage: string): Term {
    const tokens: Tokens = this.#tokens;
    const body = this.#sum();
    tokens.expect("for", usage);
    if (tokens.current.kind !== "name") tokens.fail(`The name of an index must follow "for". Write ${usage}.`);
    const index = tokens.next().text;
    if (!tokens.accept(["in"])) tokens.fail(`"in" must follow the index. Write ${usage}.`);
    const from = this.#sum();
    if (from.kind === "call" && from.name === "range") throw new TextFault(unknownFunction("range"), from.at);
    tokens.expect("..", usage);
    return { kind: "loop", at, name, index, from, to: this.#sum(), body, outerIndices: new Set() };
  }
}
