import { describe, expect, it } from "vitest";
import { parseTenor } from "../../src/dates/tenor.js";
import { cellText, tenorText } from "../../src/web/cells.js";
import { describeColumn, unitOf } from "../../src/web/columns.js";

const cell = (row, key, options = {}) => cellText(row, key, describeColumn(key), options);

describe("the page's cells", () => {
  it("reads times as tenors", () => {
    const times = [0, 1 / 365, 7 / 365, 1 / 12, 0.083333333, 0.125, 1.5, 2, 2.25, 30, 4.3836];
    expect(times.map(tenorText).join(" ")).toBe("0 1D 1W 1M 1M 1.5M 18M 2Y 2.25Y 30Y 4.3836Y");
  });

  it("gives a tenor that reads back as the time", () => {
    for (let n = 1; n < 800; n++) {
      for (const time of [n / 12, n / 365, n / 52, n / 24, n * 0.0137]) {
        expect(Math.abs(parseTenor(tenorText(time)) / time - 1)).toBeLessThan(5e-5);
      }
    }
  });

  it("scales rates and spreads to the unit in their header", () => {
    expect([cell({ zeroRate: 0.0412346 }, "zeroRate"), unitOf(describeColumn("zeroRate"))]).toEqual(["4.1235", "%"]);
    expect([cell({ oas: -0.0012345678 }, "oas"), unitOf(describeColumn("oas"))]).toEqual(["-12.35", "bp"]);
    expect(cell({ quote: 0.04 }, "quote")).toBe("4.0000");
    expect(cell({ missBp: -1e-12 }, "missBp")).toBe("0.00");
    expect(describeColumn("accruedInterest").label).toBe("Accrued interest");
  });

  it("groups the thousands of an amount, but no decimals and no id", () => {
    const amounts = [-243152.051, -999.12341, 1000].map((value) => cell({ value }, "value"));
    expect(amounts.map((text) => text.split(".")[0])).toEqual(["-243,152", "-999", "1,000"]);
    expect(cell({ id: "1234567" }, "id")).toBe("1234567");
  });

  it("stops at the digits that the error supports", () => {
    expect(cell({ meanDiscount: 0.651234567, standardError: 7e-4 }, "meanDiscount")).toBe("0.6512");
    expect(cell({ value: 1234567.891, errorEstimate: 400 }, "value")).toBe("1,234,600");
    expect(cell({ value: 1234567.891, errorEstimate: 1e-9 }, "value")).toBe("1,234,567.89");
    expect(cell({ price: 0.651234567891, errorEstimate: 1e-15 }, "price")).toBe("0.65123457");
    expect(cell({ price: 1.23456789e-30, errorEstimate: 1e-44 }, "price")).toBe("1.23457e-30");
    const row = { meanRate: 0.04123456, rateVariance: 4e-4 };
    expect([25, 250_000].map((paths) => cell(row, "meanRate", { paths }))).toEqual(["4.1", "4.123"]);
  });
});
