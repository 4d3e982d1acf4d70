// The words of a line whose cells are set apart by spaces, each with the place at which an editor shows it.

export interface Word {
  text: string;
  start: number;
  end: number;
}

const TAB_WIDTH = 8;
/** A quoted text is one word, and so are a label such as `# 1` and a unit such as `(deg C)`. */
const WORD = /"([^"]*)"(?![^ ])|(?<=^ *)# +[^ ]+|[([][a-z°][^()[\]]{0,20}[)\]](?![^ ])|[^ ]+/gi;
/** A unit belongs to the heading before it: `x (deg C)`, `x [s]`, `x / s`. */
const HEADING = /"([^"]*)"(?![^ ])|[^ ([]+(?: *\((?:[^()]|\([^()]*\))*\)| *\[[^[\]]*\]| \/ [^ ]+)?(?![^ ])|[^ ]+/g;
const PHRASE = /"([^"]*)"(?![^ ])|[^ ]+(?: [^ ]+)*(?: +[([][^()[\]]*[)\]])?/g;

function expandTabs(line: string): string {
  return line.split("\t").reduce((left, right) => left + " ".repeat(TAB_WIDTH - (left.length % TAB_WIDTH)) + right);
}

function find(pattern: RegExp, line: string): Word[] {
  const words: Word[] = [];
  for (const { 0: whole, 1: quoted, index } of expandTabs(line).matchAll(pattern)) {
    if (whole.trim()) words.push({ text: (quoted ?? whole).trim(), start: index, end: index + whole.length });
  }
  return words;
}

export function isQuoted({ text, start, end }: Word): boolean {
  return end - start > text.length;
}

export function wordsOf(line: string): Word[] {
  return find(WORD, line);
}

/** Words that single spaces join. */
export function phrasesOf(line: string): Word[] {
  return find(PHRASE, line.replaceAll("\t", " \t"));
}

/** The two ways to read a line of headings: only wide gaps part them, or every space does. */
export function headingsOf(line: string): Word[][] {
  return [phrasesOf(line), find(HEADING, line)];
}
