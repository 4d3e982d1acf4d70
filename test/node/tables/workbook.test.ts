import { strToU8, zipSync } from "fflate";
import { expect, test } from "vitest";
import { describeTable } from "../../../src/tables/index.ts";
import { read, tableOf } from "./read.ts";
import { workbook } from "./xlsx.ts";

test("a sheet gives exact numbers, saved results of formulas, and its own row numbers", async () => {
  const rows = [
    ["Run 7"],
    [],
    [null, "t (s)", "y", null, "gain", 2],
    [null, 1.234, { xml: "><f>B4/3</f><v>0.41133333333333333</v>" }, null, "Total", 5],
    [null, "2,5", { xml: 't="e"><v>#DIV/0!</v>' }],
    [null, 1e21, -3e-9],
    [null, "Mean", 0.2],
  ];
  const { columns, lines } = await tableOf(workbook({ Data: rows }));
  expect(columns.map(({ values }) => values)).toEqual([
    [1.234, 2.5, 1e21],
    [1.234 / 3, null, -3e-9],
  ]);
  expect(lines).toEqual([4, 5, 6]);
});

test("the sheet is found by its headings, and a rival is named", async () => {
  const file = workbook({
    Notes: [["t"], [0]],
    May: [
      ["t", "y"],
      [1, 2],
    ],
    June: [
      ["t", "y"],
      [3, 4],
    ],
  });
  expect(describeTable(await tableOf(file)).join()).toMatch(/from the sheet "May".*"June" has such columns too/);
  expect(await read(file, { sheet: "June" })).toEqual({ t: [3], y: [4] });
  await expect(read(file, { sheet: "July" })).rejects.toThrow('The sheets are: "Notes", "May", "June".');
});

test("a workbook that is too large, damaged or never calculated is refused", async () => {
  // The cap goes by the declared size, so that nothing needs to be unpacked first.
  const large = workbook({ Data: Array.from({ length: 20_000 }, (_, at) => [at, Math.sqrt(at)]) });
  const DECLARED_SIZE = 24;
  large.writeUInt32LE(101e6, large.lastIndexOf("PK\x01\x02") + DECLARED_SIZE);
  await expect(read(large)).rejects.toThrow("unpacks to more than 100 MB");
  await expect(read(workbook({ Data: '<row r="99999"><c r="XFD99999"><v>1</v></c></row>' }))).rejects.toThrow(
    "spans more than",
  );
  await expect(read(large.subarray(0, 200))).rejects.toThrow("damaged");
  await expect(read(zipSync({ "a.csv": strToU8("t,y") }))).rejects.toThrow("not an .xlsx");
  await expect(
    read(
      workbook({
        Data: [
          ["t", "y"],
          [1, { xml: "><f>A2</f>" }],
        ],
      }),
    ),
  ).rejects.toThrow("open and save");
});
