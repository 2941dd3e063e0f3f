import type { VNode } from "preact";
import { choicesOf, fieldsOf, TRADE_TYPES } from "../../trades/check-trade.js";
import { type Fault, faultFor } from "../outcome.js";
import { Field, plainChoices } from "./fields.js";

type TradeType = Parameters<typeof fieldsOf>[0];

const LABELS: Record<string, string> = {
  right: "Right",
  issuer: "Issuer",
  start: "Start",
  expiry: "Expiry",
  maturity: "Maturity",
  tenor: "Tenor",
  strike: "Strike",
  coupon: "Coupon",
  margin: "Margin",
  convention: "Convention",
  frequency: "Payments a year",
  exercise: "Exercise",
  fixing: "Fixing",
  firstCall: "First call",
  callPrice: "Call price",
  firstPut: "First put",
  putPrice: "Put price",
  calls: "Call schedule",
  redemptions: "Redemptions",
  marketPrice: "Market price",
  marketDirtyPrice: "Market dirty price",
  marketYield: "Market yield",
  yieldToWorst: "Yield to worst",
  discountRate: "Discount rate",
  quotedSpread: "Quoted spread",
  marketUpfront: "Market upfront",
  recovery: "Recovery",
  spread: "Spread",
  dayCount: "Day count",
  notional: "Notional",
};

const CAP = { start: "3M", maturity: "5Y", strike: "4%", frequency: "4" };
const EXAMPLES: Partial<Record<string, Record<string, string>>> = {
  zero: { maturity: "10Y" },
  bond: { maturity: "10Y", coupon: "4.5%", frequency: "2" },
  "bond-option": { right: "call", expiry: "1Y", maturity: "5Y", strike: "0.86" },
  cap: CAP,
  floor: CAP,
  swap: { right: "payer", start: "0", maturity: "10Y", strike: "4%", frequency: "1" },
  floater: { start: "0", maturity: "3Y", frequency: "4", margin: "0.5%" },
  swaption: { right: "payer", expiry: "5Y", maturity: "10Y", strike: "4.5%", frequency: "1" },
  // A quoted swap in years needs neither a credit file nor a date.
  cds: { right: "buyer", maturity: "5", coupon: "1%", quotedSpread: "0.88%" },
  "cds-option": { right: "payer", issuer: "ACME", expiry: "1", maturity: "6", strike: "1.2%" },
};

/** The empty choice leaves a field to the convention, or to its default. */
function choicesFor(type: TradeType, field: string): readonly string[] | undefined {
  const choices = choicesOf(type, field);
  return choices && field !== "right" ? ["", ...choices] : choices;
}

const withDefault = (choices: readonly string[]): [string, string][] =>
  choices.map((choice) => [choice, choice || "default"]);

/** A trade as the text in the form's fields. */
export type TypedTrade = Readonly<{ type: TradeType } & Record<string, string>>;

export const OPENING_TRADE: TypedTrade = { type: "swaption", ...EXAMPLES.swaption, notional: "1000000" };

export const formFields = (type: TradeType): string[] =>
  Object.keys(LABELS).filter((field) => fieldsOf(type).includes(field));

interface TradeFormProps {
  readonly trade: TypedTrade;
  readonly fault: Fault | undefined;
  readonly onChange: (trade: TypedTrade) => void;
}

export function TradeForm({ trade, fault, onChange }: TradeFormProps): VNode {
  const changeType = (chosen: string): void => {
    const type = chosen as TradeType;
    onChange({ type, ...EXAMPLES[type], notional: trade.notional ?? "" });
  };
  const termField = (field: string): VNode => {
    const choices = choicesFor(trade.type, field);
    return (
      <Field
        key={field}
        label={LABELS[field]}
        value={trade[field] ?? choices?.[0] ?? ""}
        choices={choices && withDefault(choices)}
        fault={faultFor(fault, field)}
        onChange={(text) => onChange({ ...trade, [field]: text })}
      />
    );
  };
  return (
    <>
      <div class="fields">
        <Field label="Type" value={trade.type} choices={plainChoices(TRADE_TYPES)} onChange={changeType} />
        {formFields(trade.type).map(termField)}
      </div>
      <p class="muted">
        Times are years, tenors such as 6M, or dates such as 2030-06-15. Prices are per unit of face, per 100 or in
        32nds. A schedule reads <span class="unit">2028-06-15 102; 2029-06-15 101</span>.
      </p>
    </>
  );
}
