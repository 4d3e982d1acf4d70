// Recursive descent over:
//   sum       = product { ("+" | "-") product }
//   product   = signed { ("*" | "/") signed }
//   signed    = ("+" | "-") signed | primary [ superscript ] [ "^" signed ]
//   primary   = number | "(" sum ")" | name { "[" sum "]" } | name "(" arguments ")" | name "(" sum clauses ")"
//   clauses   = { "for" name "in" sum ".." sum { "if" condition } }
//   condition = both [ "or" condition ]
//   both      = ( sum comparator sum | "(" condition ")" ) [ "and" both ]
import { EXPRESSION_LIMITS } from "../expression-limits.ts";
import { quoted, TextFault } from "../faults.ts";
import { FORMS, FUNCTIONS, LOOP_FUNCTIONS } from "./builtins.ts";
import { numberOf, type Token } from "./lexer.ts";
import { unknownFunction } from "./suggestions.ts";
import { COMPARATORS, type Tokens } from "./tokens.ts";
import type { Clause, Comparison, Loop, Operator, Reference, Term } from "./tree.ts";

const ADDITIVE: readonly Operator[] = ["+", "-"];
const MULTIPLICATIVE: readonly Operator[] = ["*", "/"];
const NO_INDICES: readonly Term[] = [];
const MOST_INDICES = 3;
/** A family keeps every index of every member, so their number is bounded. */
const MOST_CLAUSES = 8;
const CLAUSE_USAGE = "for i in 0..n-1";
const FILTER_USAGE = "for i in 0..n-1 if i != j";

/** `a and b` is if(a, b, 0), and `a or b` is if(a, 1, b). */
function joined(word: "and" | "or", first: Term, second: Term): Term {
  const { at } = first;
  const settled: Term = { kind: "number", at, value: word === "and" ? 0 : 1 };
  const [yes, no] = word === "and" ? [second, settled] : [settled, second];
  return { kind: "if", at, condition: first, yes, no };
}

function loopOf(at: number, reduction: Loop["reduction"], clause: Clause, body: Term): Term {
  return { kind: "loop", at, reduction, clause, body, outerIndices: new Set() };
}

export class TermParser {
  /** The greatest nesting met so far. */
  deepest = 0;
  readonly #tokens: Tokens;
  #depth = 0;
  /** A bracket that began a condition, but turned out to hold a number: the first operand of the sum that follows. */
  #readAhead: Term | null = null;
  readonly #conditions = new WeakSet<Term>();

  constructor(tokens: Tokens) {
    this.#tokens = tokens;
  }

  sum(): Term {
    return this.#chain(ADDITIVE);
  }

  /** Reads a comparator and the right side. */
  comparison(left: Term, usage: string): Comparison {
    const tokens: Tokens = this.#tokens;
    const { at, text, kind } = tokens.current;
    const comparator = tokens.accept(COMPARATORS);
    if (comparator) return { kind: "comparison", at, comparator, left, right: this.sum() };
    if (text === "=") tokens.fail("A comparison is written ==, <= or >=; a single = only defines a name.");
    const isOperand =
      (kind === "name" && !tokens.isAt(["for", "if", "and", "or"])) || kind === "number" || text === "(";
    if (isOperand) tokens.expect("<=");
    tokens.fail(`A comparison is missing. Write ${usage}.`);
  }

  clauses(usage = CLAUSE_USAGE): Clause[] {
    const tokens: Tokens = this.#tokens;
    const clauses: Clause[] = [];
    while (tokens.current.text === "for") {
      if (clauses.length === MOST_CLAUSES) tokens.fail(`At most ${MOST_CLAUSES} "for" may follow one another.`);
      const { at } = tokens.next();
      if (tokens.current.kind !== "name") tokens.fail(`The name of an index must follow "for". Write ${usage}.`);
      const { text: index, at: indexAt } = tokens.next();
      if (clauses.some((earlier) => earlier.index === index)) {
        throw new TextFault(`An earlier "for" here has the index ${quoted(index)}. Give each its own.`, indexAt);
      }
      if (tokens.isAt([","])) tokens.fail('Each index has its own "for": for i in 0..m-1 for j in 0..n-1.');
      if (!tokens.accept(["in"])) tokens.fail(`"in" must follow the index. Write ${usage}.`);
      const from = this.sum();
      if (from.kind === "call" && from.name === "range") throw new TextFault(unknownFunction("range"), from.at);
      if (tokens.isAt(["for", "if"])) tokens.fail(`A range has two ends. Write ${usage}.`);
      tokens.expect("..", usage);
      clauses.push({ at, index, from, to: this.sum(), filter: this.#filter() });
    }
    if (clauses.length > 0 && tokens.current.text === ",") {
      tokens.fail('Nothing follows a loop within its brackets, and each index has its own "for", with no comma.');
    }
    return clauses;
  }

  reference({ text: name, at }: Token): Reference {
    let indices = NO_INDICES;
    while (this.#tokens.current.text === "[") {
      if (indices.length === MOST_INDICES) this.#tokens.fail("Nothing takes more than three indices.");
      const opening = this.#tokens.next();
      indices = indices.concat(this.sum());
      this.#tokens.close(opening);
    }
    return { kind: "reference", at, name, indices, reading: "fixed" };
  }

  #descend(): void {
    this.#reach(++this.#depth);
  }

  #reach(depth: number): void {
    if (depth > EXPRESSION_LIMITS.nesting + 1) {
      this.#tokens.fail(
        `This is nested more than ${EXPRESSION_LIMITS.nesting} deep. Name its parts: "part = ...; ...".`,
      );
    }
    this.deepest = Math.max(this.deepest, depth);
  }

  #deeper<T>(read: () => T): T {
    this.#descend();
    const result = read();
    this.#depth--;
    return result;
  }

  #filter(): Term | null {
    if (!this.#tokens.accept(["if"])) return null;
    const condition = this.#condition(FILTER_USAGE);
    const further = this.#tokens.isAt(["if"]) && this.#deeper(() => this.#filter());
    return further ? joined("and", condition, further) : condition;
  }

  #condition(usage: string): Term {
    return this.#joinedBy("or", usage, false);
  }

  /** Just inside a bracket, what is read `mayBeNumber`: `(a + b) < c` begins as `(a < b) and c < d` does. */
  #joinedBy(word: "and" | "or", usage: string, mayBeNumber: boolean): Term {
    const first = word === "or" ? this.#joinedBy("and", usage, mayBeNumber) : this.#test(usage, mayBeNumber);
    if (!this.#tokens.accept([word])) return first;
    const condition = joined(
      word,
      first,
      this.#deeper(() => this.#joinedBy(word, usage, false)),
    );
    this.#conditions.add(condition);
    return condition;
  }

  #test(usage: string, mayBeNumber: boolean): Term {
    const tokens = this.#tokens;
    if (tokens.current.text === "(") {
      const opening = tokens.next();
      const inner = this.#deeper(() => this.#joinedBy("or", usage, true));
      tokens.close(opening);
      if (this.#conditions.has(inner)) return inner;
      this.#readAhead = inner;
    }
    const left = this.sum();
    if (mayBeNumber && (tokens.current.text === ")" || tokens.atEnd())) return left;
    const comparison = this.comparison(left, usage);
    if (tokens.isAt(COMPARATORS)) tokens.fail("Comparisons in a condition do not chain. Write a < b and b < c.");
    this.#conditions.add(comparison);
    return comparison;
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
    const tokens = this.#tokens;
    this.#descend();
    const { at } = tokens.current;
    const sign = !this.#readAhead && tokens.accept(ADDITIVE);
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
    let base = this.#readAhead ?? this.#primary();
    this.#readAhead = null;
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
      return tokens.current.text === "(" ? this.#call(name) : this.reference(name);
    }
    if (kind === "end") tokens.fail("The text ends where a number, a name or a bracket is expected.");
    if (text === "[") tokens.fail("Group with round brackets. A list belongs in data.");
    if (text !== "(") tokens.fail(`Expected a number, a name or "(", but found ${quoted(text)}.`);
    const opening = tokens.next();
    const inner = this.sum();
    tokens.close(opening);
    return inner;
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
      const condition = this.#condition(usage);
      tokens.expect(",", usage);
      const yes = this.sum();
      tokens.expect(",", usage);
      return { kind: "if", at, condition, yes, no: this.sum() };
    }
    const reduction = LOOP_FUNCTIONS.get(name);
    const needsLoop = reduction !== undefined && !FUNCTIONS.has(name);
    const deepestBefore = this.deepest;
    this.deepest = this.#depth;
    const args = tokens.current.text === ")" && !needsLoop ? [] : [this.sum()];
    const clauses = reduction ? this.clauses(usage || CLAUSE_USAGE) : [];
    // Each further clause puts the body inside one more loop.
    this.#reach(Math.max(deepestBefore, this.deepest + Math.max(0, clauses.length - 1)));
    if (reduction && clauses.length > 0)
      return clauses.reduceRight((body, clause) => loopOf(at, reduction, clause, body), args[0]);
    if (needsLoop) tokens.expect("for", usage);
    while (args.length > 0 && tokens.accept([","])) args.push(this.sum());
    const [first, xs, ys] = args;
    if (name === "interp") {
      if (args.length === 3 && xs.kind === "reference" && ys.kind === "reference")
        return { kind: name, at, x: first, xs, ys };
      throw new TextFault(`interp takes a number and the names of two lists. Write ${usage}.`, at);
    }
    if (name !== "len") return { kind: "call", at, name, args };
    if (args.length === 1 && first.kind === "reference") return { kind: name, at, list: first };
    throw new TextFault("len takes the name of one list, as in len(x) or len(A[0]).", at);
  }
}
