// Numbers as spreadsheets write them. One decimal mark must fit the whole table; where both do, nothing is guessed.
import { type DecimalMark, quote, TableError } from "./table.ts";

export interface Cell {
  text: string;
  line: number;
  heading: string;
}

/** Groups are of three digits, or of two before the last as in India, and never follow a leading zero. */
function pattern(mark: string, group: string): RegExp {
  const grouped = String.raw`[1-9]\d{0,2}(?:[${group}\s'’]\d{3})+|[1-9]\d?(?:[${group}]\d\d)+[${group}]\d{3}`;
  return new RegExp(String.raw`^([-+]?)(${grouped}|\d*)(?:[${mark}](\d*))?(?:[ed]([-+]?\d+))?$`, "i");
}
const PATTERNS = { point: pattern(".", ","), comma: pattern(",", ".") };
/** Most cells are of this form, and need no more than `Number`. */
const PLAIN = /^-?\d+(\.\d+)?(e[-+]?\d+)?$/i;
/** As in `2.5×10^-3` and `2.5·10⁻³`. */
const TIMES_TEN = /(?<=\d) ?[×x*·] ?10(?:\^([-+−]?\d+)|([⁻⁺]?[⁰¹²³⁴-⁹]+))$/;
const MISSING = /^(|[-–—]{1,3}|[.?]|n[./]?[ad]\.?|<na>|[-+]?nan|null|none|nil|missing|\\N|k\.a\.)$/i;
const SPREADSHEET_ERROR = /^#(N\/[AD]|NV|NA|[A-Z/0¡]+[!?])$/;

/** Takes off what marks a cell as text or as money, and spells the sign and the exponent plainly. */
function undress(text: string): string {
  const withExponent = text.replace(TIMES_TEN, (_, plain, raised) => `e${plain ?? raised.normalize("NFKC")}`);
  // Compatibility forms would turn 10² into 102.
  if (/\p{No}/u.test(withExponent)) return "";
  return withExponent
    .normalize("NFKC")
    .replace(/^="(.*)"$|^'(.*)$/, "$1$2")
    .replace(/\s?\p{Sc}\s?/u, "")
    .replace(/[−–]/g, "-")
    .replace(/^\((.*)\)$|^([^-]+)-$/, "-$1$2");
}

/** NaN if the text is no number with that mark. */
export function numberIn(text: string, mark: DecimalMark): number {
  if (mark === "point" && PLAIN.test(text)) return Number(text);
  const [, sign, whole, fraction = "", exponent = "0"] = PATTERNS[mark].exec(undress(text)) ?? [];
  return whole || fraction ? Number(`${sign}0${whole.replace(/\D/g, "")}.${fraction}e${exponent}`) : Number.NaN;
}

/** What the last written digit is worth: 0.01 for `2.50`. */
export function lastDigitOf(text: string, mark: DecimalMark): number {
  const [, , , fraction = "", exponent = "0"] = PATTERNS[mark].exec(undress(text)) ?? [];
  return 10 ** (Number(exponent) - fraction.length);
}

export function isNumber(text = ""): boolean {
  return PLAIN.test(text) || !Number.isNaN(numberIn(text, "point")) || !Number.isNaN(numberIn(text, "comma"));
}

export function isMissing(text = ""): boolean {
  return MISSING.test(text) || SPREADSHEET_ERROR.test(text);
}

/** Whether a column of numbers may hold it. */
export function isValue(text = ""): boolean {
  return isNumber(text) || isMissing(text);
}

function describe({ text, line, heading }: Cell): string {
  return `Line ${line}, column ${quote(heading)}, holds ${quote(text)}`;
}

/** With `pointIsUsual`, the file's form already says that `1.234` has a decimal point. */
export function findDecimalMark(cells: Iterable<Cell>, pointIsUsual: boolean): DecimalMark {
  let needsPoint: Cell | undefined;
  let needsComma: Cell | undefined;
  let open: Cell | undefined;
  for (const cell of cells) {
    if (!/[.,]/.test(cell.text) || (needsPoint && PLAIN.test(cell.text))) continue;
    const [point, comma] = [numberIn(cell.text, "point"), numberIn(cell.text, "comma")];
    if (Object.is(point, comma)) continue;
    if (Number.isNaN(comma)) needsPoint ??= cell;
    else if (Number.isNaN(point)) needsComma ??= cell;
    else if (!(pointIsUsual && cell.text.includes("."))) open ??= cell;
  }
  if (needsPoint && needsComma) {
    const examples = `${describe(needsPoint)}. ${describe(needsComma)}.`;
    throw new TableError(`Decimal points and commas are mixed. ${examples} Write them all one way.`);
  }
  if (needsComma) return "comma";
  if (needsPoint || !open) return "point";
  const [point, comma] = [numberIn(open.text, "point"), numberIn(open.text, "comma")];
  const choice = `${point} with --decimal point, or ${comma} with --decimal comma`;
  throw new TableError(`${describe(open)}, which is ambiguous: it is ${choice}.`);
}

export function readCell(cell: Cell, mark: DecimalMark): number | null {
  const value = numberIn(cell.text, mark);
  if (Number.isFinite(value)) return value;
  if (isMissing(cell.text)) return null;
  if (Number.isNaN(value) && isNumber(cell.text)) {
    throw new TableError(`${describe(cell)}, which does not fit --decimal ${mark}.`);
  }
  const advice = cell.text.endsWith("%")
    ? "Write a percentage as a plain number, so that its scale is clear."
    : "Mend it, empty the cell, or delete the row.";
  throw new TableError(`${describe(cell)}, which is not a finite number. ${advice}`);
}
