// The fields of a trade in a file, and the headers that mean them.

import type { StatedName } from "./stated.js";

/** How each field is read, and its other labels with the best first. */
export const FIELDS = {
  id: ["id", "tradeid dealid cusip isin sedol securityid identifier"],
  type: ["word", ""],
  right: ["word", "payreceive payrec"],
  exercise: ["word", "exercisestyle exercisetype callstyle"],
  fixing: ["word", "fixingtype fixingtiming resettype resettiming"],
  dayCount: ["word", "daycountconvention daycountbasis daycountfraction daycnt daycntdes accrualbasis"],
  convention: ["word", ""],
  calendar: ["word", "holidaycalendar"],
  adjustment: ["word", "businessdayconvention businessdayadjustment"],
  maturity: [
    "time",
    "maturitydate finalmaturity finalmaturitydate matdate maturitydt terminationdate enddate redemptiondate falligkeit endfalligkeit",
  ],
  expiry: ["time", "expirydate expiration expirationdate optionexpiry"],
  start: [
    "time",
    "startdate dateddate accrualstartdate interestaccrualdate accrualdate effectivedate issue issuedate issuedt",
  ],
  firstCoupon: ["time", "firstcoupondate firstcpndate firstcpndt firstinterestpaymentdate"],
  lastCoupon: ["time", "lastregularcoupondate penultimatecoupondate penultimatecpndt"],
  firstCall: ["time", "firstcalldate nextcalldate nextcall nxtcalldt calldate"],
  firstPut: ["time", "firstputdate nextputdate nextput nxtputdt putdate"],
  tenor: ["period", "swaptenor underlyingtenor swapterm"],
  notice: ["period", "noticeperiod callnotice callnoticeperiod"],
  notional: [
    "number",
    "face notionalamount originalface paramount faceamount facevalue parvalue par nominal nominalamount nominalvalue principal principalamount nominale nennwert",
  ],
  coupon: ["rate", "couponrate cpn cpnrate kupon"],
  marketYield: ["rate", "yieldtomaturity ytm yield grossredemptionyield redemptionyield gry rendite"],
  yieldToWorst: ["rate", "ytw worstyield"],
  discountRate: ["rate", "bankdiscountrate bankdiscount discountyield"],
  strike: ["strike", "strikerate strikeprice fixedrate"],
  margin: ["spread", "quotedmargin floatingmargin floatspread"],
  spread: ["spread", ""],
  settlementDays: ["number", "settlementlag settledays"],
  paymentLag: ["number", "paymentdelay paylag"],
  exDividendDays: ["number", "exdivdays"],
  frequency: ["frequency", "couponfrequency paymentfrequency couponfreq cpnfreq payfreq freq couponsper paymentsper"],
  marketPrice: ["price", "cleanprice midprice pxmid price lastprice pxlast kurs"],
  marketDirtyPrice: ["price", "dirtyprice fullprice invoiceprice pxdirtymid"],
  callPrice: ["price", "firstcallprice nextcallprice nxtcallpx"],
  putPrice: ["price", "firstputprice nextputprice nxtputpx"],
  calls: ["schedule", "callschedule"],
  puts: ["schedule", "putschedule"],
  redemptions: [
    "schedule",
    "redemptionschedule amortisationschedule amortizationschedule sinkschedule sinkingfundschedule",
  ],
  holidays: ["dates", ""],
  counterparty: ["id", "counterpartyname counterpartyid cpty cptyname ctpy"],
  issuer: ["id", "issuername referenceentity refentity entity obligor"],
  recovery: ["number", "recoveryrate"],
  quotedSpread: ["number", "conventionalspread convspread quotespread"],
  marketUpfront: ["number", "upfront pointsupfront puf"],
} as const;

export type Field = keyof typeof FIELDS;
export type FieldKind = (typeof FIELDS)[Field][0];
export const ALL_FIELDS = Object.keys(FIELDS) as Field[];

/** The two sides of a quote: the field that their middle gives, and their other labels. */
export const SIDES = {
  bidPrice: ["marketPrice", "pricebid bidcleanprice cleanbid pxbid bidpx bid"],
  askPrice: ["marketPrice", "priceask askcleanprice cleanask pxask askpx offerprice askedprice ask offer asked"],
  bidYield: ["marketYield", "bidyieldtomaturity bidytm ytmbid yldytmbid yieldbid"],
  askYield: ["marketYield", "askyieldtomaturity askytm ytmask yldytmask yieldask offeryield askedyield"],
  bidYieldToWorst: ["yieldToWorst", "bidytw ytwbid"],
  askYieldToWorst: ["yieldToWorst", "askytw ytwask"],
} as const;
type Side = keyof typeof SIDES;

export const ID_LABELS = ["id", ...FIELDS.id[1].split(" ")];

export function kindOf(field: string): FieldKind | undefined {
  if (Object.hasOwn(SIDES, field)) return kindOf(SIDES[field as Side][0]);
  return Object.hasOwn(FIELDS, field) ? FIELDS[field as Field][0] : undefined;
}

/** Each schedule, and what its steps hold beside a date. */
export const SCHEDULES = { calls: "price", puts: "price", redemptions: "amount" } as const;
export type Schedule = keyof typeof SCHEDULES;

/** A field, a half of a schedule's numbered step, or a column of a list of cash flows. */
export type ColumnName = Field | Side | StatedName | `${Schedule} ${"date" | "value"} ${number}` | "time" | "amount";

export const words = (text: string): string[] => text.split(" ").filter(Boolean);
