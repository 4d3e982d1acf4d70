// Writes .nl files from records, in either form. A record is a key (or ""), then whole numbers and [real numbers].
export function writeNl({ counts, nonlinear = "0 0 0", integers = "0 0 0 0 0", terms = "0 0", records }, form = "g") {
  const arithmetic = { g: 0, b: 1, B: 2 }[form];
  const header = [
    `${form.toLowerCase()}3 1 1 0`,
    counts,
    "0 0",
    "0 0",
    nonlinear,
    `0 0 ${arithmetic} 1`,
    integers,
    terms,
    "0 0",
    "0 0 0 0 0",
  ];
  const head = Buffer.from(`${header.join("\t# a note\n")}\n`);
  if (form === "g") {
    const lines = records.map(([key, ...items]) => key + (/\d/.test(key) ? " " : "") + items.flat().join(" "));
    return Buffer.concat([head, Buffer.from(`${lines.join("\n")}\n`)]);
  }
  const order = form === "b" ? "LE" : "BE";
  const bytesOf = (item) => {
    const bytes = Buffer.alloc(Array.isArray(item) ? 8 : 4);
    if (Array.isArray(item)) bytes[`writeDouble${order}`](item[0]);
    else bytes[`writeInt32${order}`](item);
    return bytes;
  };
  return Buffer.concat([head, ...records.flatMap(([key, ...items]) => [Buffer.from(key), ...items.map(bytesOf)])]);
}

export const op = (code, ...operands) => [["o", code], ...operands.flat()];
export const list = (code, ...operands) => [["o", code], ["", operands.length], ...operands.flat()];
export const v = (index) => [["v", index]];
export const n = (value) => [["n", [value]]];

/** Maximise 3k - (x - 2)² with 1 <= x + k <= 4, x in [0, 9] and the integer k in [0, 3]. The answer is 8 at (1, 3). */
export const MIXED = {
  counts: "2 1 1 1 0",
  nonlinear: "0 1 0",
  integers: "0 1 0 0 0",
  terms: "2 1",
  records: [
    ["V", 2, 1, 0],
    ["", 0, [1]],
    ...n(-2),
    ["C", 0],
    ...n(0),
    ["O", 0, 1],
    ...op(16, op(5, v(2), n(2))),
    ["x", 1],
    ["", 0, [20]],
    ["r"],
    ["0", [1], [4]],
    ["b"],
    ["0", [0], [9]],
    ["0", [0], [3]],
    ["k", 1],
    ["", 1],
    ["J", 0, 2],
    ["", 0, [1]],
    ["", 1, [1]],
    ["G", 0, 1],
    ["", 1, [3]],
  ],
};
