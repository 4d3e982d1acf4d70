import { strToU8, zipSync } from "fflate";

/** A cell is a number, a text, or its own XML from the attributes on. */
function cellXml(cell, place) {
  if (typeof cell === "number") return `<c r="${place}"><v>${cell}</v></c>`;
  if (typeof cell === "string") return `<c r="${place}" t="inlineStr"><is><t>${cell}</t></is></c>`;
  return cell ? `<c r="${place}" ${cell.xml}</c>` : "";
}

function rowsXml(rows) {
  const cells = (row, line) => row.map((cell, at) => cellXml(cell, "ABCDEFG"[at] + line)).join("");
  return rows.map((row, at) => `<row r="${at + 1}">${cells(row, at + 1)}</row>`).join("");
}

export function workbook(sheets) {
  const each = (write) => Object.keys(sheets).map(write).join("");
  const type = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
  const parts = {
    "xl/workbook.xml": `<workbook xmlns:r="${type}"><sheets>${each((name) => `<sheet name="${name}" r:id="${name}"/>`)}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${each((name) => `<Relationship Id="${name}" Type="${type}/worksheet" Target="${name}.xml"/>`)}</Relationships>`,
  };
  for (const [name, rows] of Object.entries(sheets)) {
    parts[`xl/${name}.xml`] =
      `<worksheet><sheetData>${Array.isArray(rows) ? rowsXml(rows) : rows}</sheetData></worksheet>`;
  }
  return Buffer.from(zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)]))));
}
