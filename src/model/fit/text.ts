// Takes a fit's model apart by its tokens: definitions, the two sides, and the names that they use.
import { EXPRESSION_LIMITS } from "../expression-limits.ts";
import { grouped, TextFault } from "../faults.ts";
import { readToken, type Token } from "../syntax/lexer.ts";

export const MODEL_POINTER = "/problem/model";

export interface Word extends Token {
  /** A name stands for one `number`, or for a whole `list`. Functions, keywords and loop indices are `syntax`. */
  use: "number" | "list" | "syntax";
}

export interface ModelText {
  source: string;
  definitions: Map<string, Word[]>;
  left: Word[];
  equals: Word;
  right: Word[];
  /** The first mention of each name that the text does not define itself, in order. */
  names: Word[];
}

const FORM = 'Write the model as an equation, such as "y = a*exp(-k*t) + c".';
const TOO_LONG = `With its definitions written out, the model passes ${grouped(EXPRESSION_LIMITS.length)} characters.`;

function readWords(source: string): Word[] {
  const words: Word[] = [];
  for (let token = readToken(source, 0); token.kind !== "end"; token = readToken(source, token.end)) {
    words.push({ ...token, use: "syntax" });
  }
  const indices = new Set(
    words.filter((_, k) => words[k - 1]?.text === "for" && words[k + 1]?.text === "in").map(({ text }) => text),
  );
  const calls: { name: string; argument: number }[] = [];
  let followsOperand = false;
  for (const [k, word] of words.entries()) {
    const [call, next] = [calls.at(-1), words[k + 1]?.text];
    if (word.text === "(") calls.push({ name: words[k - 1]?.text, argument: 0 });
    else if (word.text === ")") calls.pop();
    else if (word.text === "," && call) call.argument++;
    // Where an operator is due, a name is a keyword such as `for`.
    const isOperand: boolean = word.kind === "name" && !followsOperand;
    if (isOperand && next !== "(" && !indices.has(word.text)) {
      const isList = next === "[" || call?.name === "len" || (call?.name === "interp" && call.argument > 0);
      word.use = isList ? "list" : "number";
    }
    followsOperand = word.kind === "name" ? isOperand : word.kind !== "symbol" || ")]".includes(word.text);
  }
  return words;
}

/** Throws a TextFault. What lies within a side is left for the compiler to check. */
export function readModelText(source: string): ModelText {
  if (source.length > EXPRESSION_LIMITS.length) throw new TextFault(TOO_LONG, EXPRESSION_LIMITS.length);
  // R writes y ~ a*x.
  if (source.includes("~") && !source.includes("=")) throw new TextFault(FORM, source.indexOf("~"));
  const words = readWords(source);
  if (words.at(-1)?.text === ";") words.pop();
  const statements: Word[][] = [[]];
  for (const word of words) {
    if (word.text === ";") statements.push([]);
    else statements[statements.length - 1].push(word);
  }
  const equation = statements.pop() ?? [];
  const middle = equation.findIndex(({ text }) => text === "=");
  if (middle <= 0) throw new TextFault(FORM, equation[0]?.at ?? 0);
  if (middle === equation.length - 1) throw new TextFault(`Nothing follows "=". ${FORM}`, equation[middle].end);
  const definitions = new Map(statements.map((statement) => [statement[0]?.text, statement.slice(2)]));
  const names = new Map<string, Word>();
  for (const word of words) {
    if (word.use !== "syntax" && !definitions.has(word.text) && !names.has(word.text)) names.set(word.text, word);
  }
  const [left, equals, right] = [equation.slice(0, middle), equation[middle], equation.slice(middle + 1)];
  return { source, definitions, left, equals, right, names: [...names.values()] };
}

/** One side as a text of its own, after the definitions. Every character keeps its position, for the sake of faults. */
export function sideAlone({ source, left, equals, right }: ModelText, side: "left" | "right"): string {
  if (side === "left") return source.slice(0, equals.at);
  return source.slice(0, left[0].at).padEnd(equals.end) + source.slice(equals.end, right[right.length - 1].end);
}

/** The names that stand for one number in a side, or in the definitions that it uses. */
export function namesIn({ definitions }: ModelText, side: readonly Word[]): Set<string> {
  const numbersIn = (words: readonly Word[]): string[] =>
    words.filter(({ use }) => use === "number").map(({ text }) => text);
  const names = new Set(numbersIn(side));
  for (const name of names) for (const inner of numbersIn(definitions.get(name) ?? [])) names.add(inner);
  return names;
}

/** The right side with its definitions written out, and `index` after each column. */
export function rightSideAt(text: ModelText, columns: ReadonlySet<string>, index: string): string {
  const written = new Map<string, string>();
  const write = (words: readonly Word[]): string => {
    let result = "";
    for (const { text: name, use, at, end } of words) {
      const indexed = use === "number" && columns.has(name) ? `${name}[${index}]` : text.source.slice(at, end);
      result += ` ${(use === "number" && written.get(name)) || indexed}`;
      if (result.length > EXPRESSION_LIMITS.length) throw new TextFault(TOO_LONG, at);
    }
    return `(${result})`;
  };
  for (const [name, words] of text.definitions) written.set(name, write(words));
  return write(text.right);
}
