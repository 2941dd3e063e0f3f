import type { Publisher } from "../publishers.js";

const ZERO = { quoteType: "zero", compounding: "continuous" } as const;
/** Though labelled as continuously compounded, its par yields are those of monthly coupons on its spot curve. */
const PAR = { quoteType: "par", compounding: "monthly", shortCoupons: true } as const;

export const ECB: Publisher = {
  name: "European Central Bank",
  signs: [/SV_C_YM/i],
  unit: "percent",
  series: [
    { label: /G_N_A\.SV_C_YM\.SR_(\w+)/i, name: "AAA", tenor: "$1", ...ZERO },
    { label: /G_N_C\.SV_C_YM\.SR_(\w+)/i, name: "All issuers", tenor: "$1", ...ZERO },
    { label: /G_N_A\.SV_C_YM\.PY_(\w+)/i, name: "AAA par", tenor: "$1", ...PAR },
    { label: /G_N_C\.SV_C_YM\.PY_(\w+)/i, name: "All issuers par", tenor: "$1", ...PAR },
  ],
};
