import type { Contract, European, Payment } from "./contract.js";

export function paymentsAtSpread(payments: readonly Payment[], spread: number): readonly Payment[] {
  if (spread === 0) return payments;
  return payments.map((payment) => ({ ...payment, amount: payment.amount * Math.exp(-spread * payment.time) }));
}

/** A spread is certain, so discounting at it is the same as shrinking each amount by the time at which it is paid. */
export function atSpread(contract: Contract, spread: number): Contract {
  if (spread === 0) return contract;
  const shrink = (right: European): European => ({
    ...right,
    payments: paymentsAtSpread(right.payments, spread),
    strike: right.strike * Math.exp(-spread * right.expiry),
  });
  return {
    payments: paymentsAtSpread(contract.payments, spread),
    europeans: contract.europeans.map(shrink),
    growthOptions: contract.growthOptions?.map((option) => {
      const factor = Math.exp(-spread * option.time);
      return { ...option, amount: factor * option.amount, strike: factor * option.strike };
    }),
    early: contract.early.map(shrink),
    terminations: contract.terminations?.map((one) => ({ ...one, payments: paymentsAtSpread(one.payments, spread) })),
  };
}
