// Whole texts. Their terms and clauses are read by terms.ts.
//   objective  = locals sum
//   constraint = [ label ":" ] locals sum comparator sum [ comparator sum ] clauses
//   definition = name { "[" sum "]" } "=" sum clauses
//   locals     = { name "=" sum ";" }
import { quoted, TextFault } from "../faults.ts";
import { readLabel } from "./lexer.ts";
import { TermParser } from "./terms.ts";
import { COMPARATORS, Tokens } from "./tokens.ts";
import type { Comparison, ConstraintText, DefinitionText, Local, ObjectiveText } from "./tree.ts";

type Role = "objective" | "constraint" | "definition";

const CONSTRAINT_USAGE = "left <= right, left >= right or left == right";
const DEFINITION_USAGE = '"name = value", or "name[i] = value for i in 0..n-1"';

function readLocals(tokens: Tokens, terms: TermParser, role: Role): Local[] {
  const locals: Local[] = [];
  while (tokens.current.kind === "name" && tokens.peek().text === "=") {
    const { text: name, at } = tokens.next();
    const equals = tokens.next();
    const { text: after } = tokens.current;
    if (after === "<" || after === ">") throw new TextFault(`Write ${after}= for =${after}.`, equals.at);
    locals.push({ at, name, value: terms.sum() });
    const isEquation = tokens.atEnd() || (role === "constraint" && tokens.current.text === "for");
    if (!isEquation) tokens.expect(";");
    if (isEquation || tokens.atEnd()) {
      const mend = role === "constraint" ? "For an equality write ==." : `Remove ${quoted(`${name} =`)}.`;
      throw new TextFault(`This defines ${quoted(name)}, and no ${role} follows. ${mend}`, equals.at);
    }
  }
  return locals;
}

function readEnd(tokens: Tokens, role: Role): void {
  if (tokens.accept([";"]) && !tokens.atEnd()) {
    const mend =
      role === "definition" ? "Give each its own." : 'Only definitions, "name = value;", may come before it.';
    tokens.fail(`A text holds one ${role}. ${mend}`);
  }
  tokens.expect("");
}

function checkLink({ comparator, at }: Comparison): void {
  if (comparator === "!=") throw new TextFault("A constraint cannot use !=. Write abs(a - b) >= gap.", at);
  if (comparator === "<" || comparator === ">") {
    throw new TextFault(`A constraint includes its boundary. Write ${comparator}= for ${comparator}.`, at);
  }
}

function readLinks(tokens: Tokens, terms: TermParser): Comparison[] {
  const first = terms.comparison(terms.sum(), CONSTRAINT_USAGE);
  checkLink(first);
  if (!tokens.isAt(COMPARATORS)) return [first];
  const second = terms.comparison(first.right, CONSTRAINT_USAGE);
  checkLink(second);
  const usage = "low <= value <= high";
  if (second.comparator !== first.comparator || first.comparator === "==") {
    throw new TextFault(`A two-sided constraint is ${usage}. Otherwise write two constraints.`, second.at);
  }
  if (tokens.isAt(COMPARATORS)) tokens.fail(`A constraint has at most two sides, ${usage}. Write two constraints.`);
  const comparator = first.comparator === "<=" ? ">=" : "<=";
  return [{ ...first, comparator, left: first.right, right: first.left }, second];
}

export function parseObjective(source: string): ObjectiveText {
  const tokens = new Tokens(source);
  const terms = new TermParser(tokens);
  const text = { locals: readLocals(tokens, terms, "objective"), value: terms.sum() };
  readEnd(tokens, "objective");
  return text;
}

export function parseConstraint(source: string): ConstraintText {
  const { label, end } = readLabel(source);
  const tokens = new Tokens(source, end);
  const terms = new TermParser(tokens);
  const locals = readLocals(tokens, terms, "constraint");
  const text = { label, locals, links: readLinks(tokens, terms), clauses: terms.clauses() };
  if (tokens.current.text === "if") {
    tokens.fail('"if" may follow a "for". To choose within a constraint write if(a < b, yes, no).');
  }
  readEnd(tokens, "constraint");
  return text;
}

export function parseDefinition(source: string): DefinitionText {
  const tokens: Tokens = new Tokens(source);
  const terms = new TermParser(tokens);
  if (tokens.current.kind !== "name") tokens.fail(`A definition begins with a name. Write ${DEFINITION_USAGE}.`);
  const target = terms.reference(tokens.next());
  if (tokens.current.text === "(") tokens.fail(`A definition cannot be a function. Write ${DEFINITION_USAGE}.`);
  if (!tokens.accept(["="])) tokens.fail(`A single "=" must follow the name. Write ${DEFINITION_USAGE}.`);
  const value = terms.sum();
  if (target.indices.length === 0 && tokens.current.text === "for") {
    tokens.fail(`A single number has no "for". Write ${target.name}[i] = ..., or put the loop inside sum(...).`);
  }
  const clauses = terms.clauses();
  readEnd(tokens, "definition");
  return { target, value, clauses, nesting: terms.deepest };
}
