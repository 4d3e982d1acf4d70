// Cuts lines at spaces. A label may hold spaces and a cell may be blank, so counting words is not enough: a row is read
// by its place under the headings where the file lines up, and otherwise only if its words can be shared out in one way.
import { cutByBands, findBands } from "./aligned.ts";
import { startsComment } from "./comments.ts";
import { isMissing, isNumber, isValue, numberIn } from "./numbers.ts";
import { statisticNamed } from "./statistics.ts";
import { quote, type Row } from "./table.ts";
import { isQuoted, phrasesOf, type Word, wordsOf } from "./words.ts";

interface Line {
  line: number;
  text: string;
  words: Word[];
  comment?: string;
}

const textsOf = (words: Word[]): string[] => words.map(({ text }) => text);

/** A `#` after a number begins a comment, unless it is a label such as `# 1` in a row that is not yet full. */
function withoutComment(text: string, line: number, width: number): Line {
  const words = wordsOf(text);
  if (!text.includes("#") || startsComment(text)) return { line, text, words };
  const firstNumber = words.findIndex((word) => isNumber(word.text));
  const at = words.findIndex(({ text: word }, place) => {
    if (firstNumber < 0 || place < firstNumber || !word.startsWith("#") || isMissing(word)) return false;
    return place >= width || (word === "#" && !isNumber(words[place + 1]?.text));
  });
  if (at < 0) return { line, text, words };
  return { line, text, words: words.slice(0, at), comment: textsOf(words.slice(at)).join(" ") };
}

/** Neighbouring words that are not numbers, such as a date and its time, as one cell. */
function joinTexts(words: string[]): string[] {
  const cells: string[] = [];
  for (const [at, word] of words.entries()) {
    if (at > 0 && !isValue(word) && !isValue(words[at - 1])) cells[cells.length - 1] += ` ${word}`;
    else cells.push(word);
  }
  return cells;
}

function isRemark({ text }: Word): boolean {
  return /^(notes?|comments?|remarks?|bemerkung(en)?|kommentar)\b/i.test(text);
}

/** Gives the cutter for a file that does not line up. `places` are the columns that will be read. */
function cutterByOrder(rows: Line[], headings: Word[], places: number[]): (row: Line) => string[] | undefined {
  const width = headings.length;
  const full = rows.map(({ words }) => joinTexts(textsOf(words))).filter((cells) => cells.length >= width);
  const endsInRemark = isRemark(headings[width - 1]) || full.some((cells) => !isValue(cells[width - 1]));
  const leadingColumnsAreRead = places.every((place) => place < places.length);
  const longest = rows.reduce((most, { words }) => Math.max(most, words.length), 0);
  const lacksRemark = (cells: string[]): boolean => endsInRemark && cells.length === width - 1 && isValue(cells.at(-1));

  return ({ text, words, comment }) => {
    const phrases = comment || !/\S( {2}|\t)/.test(text) ? [] : textsOf(phrasesOf(text));
    const phrasesFit = phrases.length === width || lacksRemark(phrases);
    if (phrasesFit && places.every((place) => isValue(phrases[place]))) return phrases;

    const cells = textsOf(words);
    // In `Sample 1 4.2 9.9`, a label of two words may make up for a remark that is absent.
    const mayHaveSlipped = endsInRemark && !isValue(cells[0]) && !/\d/.test(cells[0]) && isNumber(cells.at(-1));
    if (cells.length === width) return mayHaveSlipped ? undefined : cells;
    if (cells.length < width) {
      return lacksRemark(cells) || (cells.length === longest && leadingColumnsAreRead) ? cells : undefined;
    }
    const joined = joinTexts(cells);
    if (joined.length < width || (joined.length > width && isValue(joined[width - 1]))) return undefined;
    return [...joined.slice(0, width - 1), joined.slice(width - 1).join(" ")];
  };
}

/**
 * Gives a test of whether a short row may lack only its last cells. Had an earlier one been dropped, the cell at `place`
 * would have come from a later column, and would not lie near the numbers of its own.
 */
function shortRowTest(rows: Line[], width: number, place: number): (cells: string[]) => boolean {
  const column = rows.flatMap(({ words }) => (words.length === width ? numberIn(words[place].text, "point") : []));
  const sorted = Float64Array.from(column.filter(Number.isFinite)).sort();
  const [least, most] = [sorted[0], sorted[sorted.length - 1]];
  return (cells) =>
    cells.length < width &&
    isNumber(cells[place]) &&
    !(sorted.length > 2 && Math.abs(numberIn(cells[place], "point") - (least + most) / 2) > most - least);
}

function isData({ text, words }: Line): boolean {
  return !startsComment(text) && !statisticNamed(words[0].text) && words.some((word) => isNumber(word.text));
}

export function cutSpaced(texts: string[], firstLine: number, headings: Word[], places: number[]): Row[] {
  const width = headings.length;
  const lines = texts.map((text, at) => withoutComment(text, firstLine + at, width)).filter(({ words }) => words[0]);
  // R quotes its headings, and begins each row with a quoted name that has none.
  if (headings.every(isQuoted) && lines.every(({ words }) => words.length === width + 1 && isQuoted(words[0]))) {
    return lines.map(({ line, words }) => ({ line, cells: textsOf(words.slice(1)) }));
  }
  const plain = lines.filter(isData);
  // Where every label begins with `#`, those rows are all that there is to go by.
  const data = plain.length > 0 ? plain : lines.filter(({ words }) => /^#\s*\S*\d$/.test(words[0].text));
  const bands = findBands(
    headings,
    data.map(({ words }) => words),
  );
  const cutByOrder = cutterByOrder(data, headings, places);
  const mayLackLast = shortRowTest(data, width, Math.max(...places));
  return lines.map((source) => {
    const { line, words, comment } = source;
    const cells = textsOf(words);
    const isFull = cells.length === width;
    const isSpread = words.every(({ start }, at) => at === 0 || start > words[at - 1].end + 1);
    if (isFull && (isSpread || cells.every(isValue))) return { line, cells, comment };
    const lacksRemark = cells.length === width - 1 && isRemark(headings[width - 1]) && isNumber(cells.at(-1));
    if (isSpread && lacksRemark) return { line, cells, comment };
    if (!cells.some(isValue)) return { line, cells: isFull ? cells : [cells.join(" ")] };
    // A mark or a summary's label may push its row out of line.
    if (!isData(source) && isFull) return { line, cells, comment };
    const byPlace = bands && cutByBands(words, bands, width);
    const cut = isData(source) ? (byPlace ?? cutByOrder(source)) : (cutByOrder(source) ?? byPlace);
    if (cut) return { line, cells: cut, comment };
    const cause = `holds ${quote(cells.join(" "))}, and it is not clear how that falls under the ${width} headings.`;
    const advice = "Write NA in an empty cell and quotes around a text with spaces, or line the columns up.";
    return { line, cells, comment, fault: `${cause} ${advice}`, isPlausible: mayLackLast(cells) };
  });
}
