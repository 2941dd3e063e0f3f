import { type Publisher, ZERO } from "./publisher.js";

/** Though labelled as continuously compounded, its par yields are those of monthly coupons on its spot curve. */
const PAR = { quoteType: "par", compounding: "monthly", shortCoupons: true } as const;

export const ECB: Publisher = {
  name: "European Central Bank",
  signs: [/SV_C_YM/i],
  unit: "percent",
  codes: { "forward rates": /^if \d+[ym]/m, par: /^py \d+[ym]/ },
  forwardSeries: /SV_C_YM\.IF_/i,
  series: [
    { label: /G_N_A\.SV_C_YM\.SR_(\w+)/i, name: "AAA", tenor: "$1", ...ZERO },
    { label: /G_N_C\.SV_C_YM\.SR_(\w+)/i, name: "All issuers", tenor: "$1", ...ZERO },
    { label: /G_N_A\.SV_C_YM\.PY_(\w+)/i, name: "AAA par", tenor: "$1", ...PAR },
    { label: /G_N_C\.SV_C_YM\.PY_(\w+)/i, name: "All issuers par", tenor: "$1", ...PAR },
  ],
};
