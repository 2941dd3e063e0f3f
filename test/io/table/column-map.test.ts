import { describe, expect, it } from "vitest";
import { createModel } from "../../../src/index.js";
import { priceBondFile, valueTradeFile } from "../../../src/io/index.js";
import { readMapFile } from "../../../src/io/table/map-file.js";
import { FLAGS, workspace } from "../../cli/run.js";

const model = createModel({ r0: 0.03, kappa: 0.3, theta: 0.04, sigma: 0.1 });
const read = (text, map) => valueTradeFile(model, text, { map });
const PLAIN = "id,coupon,maturity,frequency\nA,0.05%,5,2";
const GERMAN = "Depot\nPapier,Zins,Ende,frequency\nA,0.05,5,2";
const MAP = { Papier: "id", Zins: "coupon(%)", Ende: "maturity" };

describe("a map of columns", () => {
  it.each([
    ["below a title", GERMAN, MAP],
    ["loosely", GERMAN, { " PAPIER": "ID", zins: "Coupon (%)", en_de: "maturity" }],
    ["in any script", "id,КУПОН,償還,frequency\nA,5,60,2", { купон: "coupon(bp)", 償還: "maturity(months)" }],
    ["with the header's unit", "id,Zins (bp),maturity,frequency\nA,5,5,2", { Zins: "coupon" }],
    ["over the header's unit", "id,Zins (%),maturity,frequency\nA,5,5,2", { Zins: "coupon(bp)" }],
    ["over a field's own name", "id,coupon,Zins,maturity,frequency\nA,9%,0.05%,5,2", { Zins: "coupon" }],
    ["that are swapped", "id,maturity,coupon,frequency\nA,0.05%,5,2", { maturity: "coupon", coupon: "maturity" }],
    ["to ignore", "id,coupon,maturity,frequency,spread\nA,0.05%,5,2,1%", { Spread: "" }],
    ["by place", "id,X,X,frequency\nA,0.05%,5,2", { "#2": "coupon", "#3": "maturity" }],
  ])("names headers %s", async (_, text, map) => {
    const { rows, warnings } = await read(text, map);
    expect({ rows, warnings }).toEqual({ rows: (await read(PLAIN, {})).rows, warnings: [] });
  });

  it("keeps the months of a column that is called so", async () => {
    const { rows } = await read("Month,Betrag\n18,100", { Month: "time", Betrag: "amount" });
    expect(rows).toEqual((await read("time,amount\n1.5,100", {})).rows);
  });

  it("counts a column that is mapped to tenor from the bond's own start", async () => {
    const { value } = await priceBondFile(model, "at,Laufzeit\n2,5", { map: { Laufzeit: "tenor" } }).next();
    expect(value).toMatchObject([{ maturity: 7 }]);
  });

  it.each([
    [GERMAN, {}, /with type and maturity, or with maturity and coupon.*line 2 has "Papier", "Zins".*`map`/],
    [GERMAN, { ...MAP, Zins: "copon" }, /no field "copon"; the fields are .*coupon, .*maturity, /],
    [GERMAN, { ...MAP, Kurs: "marketPrice" }, /no column "Kurs"; line 2 has "Papier"/],
    [GERMAN, { ...MAP, Zins: "coupon(permille)" }, /unit of "coupon\(permille\)"/],
    [GERMAN, { ...MAP, Papier: "coupon" }, /columns 1 and 2 both give coupon/],
    [GERMAN, { ...MAP, zins: "" }, /both name column 2/],
    [GERMAN, ["Zins=coupon"], /expected a plain object/],
    ["X,X,maturity\n1,2,3", { X: "coupon" }, /fits columns 1 and 2.*"#2"/],
    ['[{"type":"zero","maturity":1}]', MAP, /this file is JSON/],
  ])("refuses %j with %j", (text, map, message) => expect(read(text, map)).rejects.toThrow(message));

  it.each([
    "\uFEFF# Daily\r\nZins, fest = coupon(%)\r\n\r\n#3=\r\n",
    'Header,Field\n"Zins, fest",coupon(%)\n#3,\n',
    "Zins, fest;coupon(%)\n#3;\n",
  ])("reads the file %j", async (text) => {
    expect(Object.fromEntries(await readMapFile(text, {}))).toEqual({ "Zins, fest": "coupon(%)", "#3": "" });
  });

  it("is a flag, which can amend a file", () => {
    const command = workspace({ "b.csv": GERMAN, "m.txt": "Ende=\nZins=id" });
    const [{ price }] = command.rows("price", ...FLAGS, "--maturities", 5);
    const flags = ["--bonds", "b.csv", "--map", "m.txt", "--map", "Ende=maturity"];
    expect(command.rows("price", ...FLAGS, ...flags)).toMatchObject([{ id: "0.05", price }]);
    command.refuses(["yield", "b.csv", "--map", "Zins"], /neither HEADER=FIELD nor a file/);
  });
});
