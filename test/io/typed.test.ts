import { describe, expect, it } from "vitest";
import { createModel } from "../../src/index.js";
import { priceBondFile } from "../../src/io/index.js";
import { collect } from "../../src/io/source.js";
import { typedCoefficient, typedTime } from "../../src/io/typed.js";
import { BASE } from "../support.js";

describe("typed values", () => {
  it("are never read in a table's ways", () => {
    expect(["(0.3)", "0.01-", "3.5%", "-1e-2"].map(typedCoefficient)).toEqual(["(0.3)", "0.01-", 0.035, -0.01]);
    expect(["1 100", "1,000 days", "6M"].map(typedTime)).toEqual([Number.NaN, Number.NaN, 0.5]);
  });
});

describe("a file of bonds", () => {
  const read = async (text) => {
    const notes = [];
    const [rows] = await collect(priceBondFile(createModel(BASE), text, { onNote: (note) => notes.push(note) }));
    return { rows, notes };
  };

  it.each([
    ["id,Maturity (quarters)\nA,8", /"quarters".*no unit/],
    ["id,maturity\nA,2030", /calendar year/],
    ["id,maturity\nA,5\n# 7,3", /line 3 starts with #/],
  ])("gets a note for %j", async (text, note) => expect((await read(text)).notes[0]).toMatch(note));

  it("may be a Blob or a buffer, but not a path", async () => {
    const blob = new Blob(["maturity\n5"]);
    for (const content of [blob, await blob.arrayBuffer()]) expect((await read(content)).rows[0].maturity).toBe(5);
    await expect(read("bonds.csv")).rejects.toThrow(/read the file first/);
  });

  it("counts a tenor from the row's own time", async () => {
    expect((await read("tenor,at,rate\n5Y,2,3%")).rows[0].maturity).toBe(7);
  });
});
