// Numbers as spreadsheets write them. One decimal mark must fit the whole table; where both do, nothing is guessed.
import { Failure } from "../failure.ts";

export type DecimalMark = "point" | "comma";

export interface Cell {
  text: string;
  /** Where it is, for a message. */
  place: string;
}

/** Groups are of three digits, or of two before the last as in India, and never follow a leading zero. */
function pattern(mark: string, group: string): RegExp {
  const grouped = String.raw`[1-9]\d{0,2}(?:[${group}\s'’]\d{3})+|[1-9]\d?(?:[${group}]\d\d)+[${group}]\d{3}`;
  return new RegExp(String.raw`^([-+]?)(${grouped}|\d*)(?:[${mark}](\d*))?(?:[ed]([-+]?\d+))?$`, "i");
}
const PATTERNS = { point: pattern(".", ","), comma: pattern(",", ".") };

/** Takes off what marks a cell as text or as money, and spells the sign plainly. */
function undress(text: string): string {
  return text
    .normalize("NFKC")
    .replace(/^="(.*)"$|^'(.*)$/, "$1$2")
    .replace(/\s?\p{Sc}\s?/u, "")
    .replace(/[−–]/g, "-")
    .replace(/^\((.*)\)$|^([^-]+)-$/, "-$1$2");
}

function read(text: string, mark: DecimalMark): number {
  const [, sign, whole, fraction = "", exponent = "0"] = PATTERNS[mark].exec(text) ?? [];
  return whole || fraction ? Number(`${sign}0${whole.replace(/\D/g, "")}.${fraction}e${exponent}`) : Number.NaN;
}

function notANumber({ text, place }: Cell): Failure {
  if (text === "") return new Failure(`${place} is empty. Fill it in, or delete the row.`);
  const advice = text.endsWith("%")
    ? "Write a percentage as a plain number, so that its scale is clear."
    : "Mend it, or delete the row.";
  return new Failure(`${place} holds ${JSON.stringify(text.slice(0, 60))}, which is not a finite number. ${advice}`);
}

/** With `pointIsUsual`, the file's form already says that `1.234` has a decimal point. */
export function readNumbers(cells: Cell[], given: DecimalMark | undefined, pointIsUsual: boolean): number[] {
  // Compatibility forms would turn 10² into 102.
  const texts = cells.map(({ text }) => (/\p{No}/u.test(text) ? "" : undress(text)));
  const readings = { point: texts.map((text) => read(text, "point")), comma: texts.map((text) => read(text, "comma")) };
  const { point, comma } = readings;
  const unreadable = cells.find((_, k) => !Number.isFinite(point[k]) && !Number.isFinite(comma[k]));
  if (unreadable) throw notANumber(unreadable);

  const against = (mark: DecimalMark): Cell | undefined => cells.find((_, k) => !Number.isFinite(readings[mark][k]));
  const quote = ({ text, place }: Cell): string => `${place} holds ${JSON.stringify(text)}`;
  if (given) {
    const misfit = against(given);
    if (misfit) throw new Failure(`${quote(misfit)}, which does not fit --decimal ${given}.`);
    return readings[given];
  }
  const [notPoint, notComma] = [against("point"), against("comma")];
  if (notPoint && notComma) {
    throw new Failure(`Decimal points and commas are mixed. ${quote(notComma)}. ${quote(notPoint)}.`);
  }
  if (notPoint || notComma) return notPoint ? comma : point;
  const open = texts.findIndex((text, k) => point[k] !== comma[k] && !(pointIsUsual && text.includes(".")));
  if (open < 0) return point;
  const choice = `${point[open]} with --decimal point, or ${comma[open]} with --decimal comma`;
  throw new Failure(`${quote(cells[open])}, which is ambiguous: it is ${choice}.`);
}
