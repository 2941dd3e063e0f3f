"""Revalues swaps in QuantLib on each path and date, for the job that bench/exposure.js gives on standard input.

Each path's curve comes from the model's bond formula. The dates are resets, so the loop is spared running periods.
"""
import json
import math
import random
import sys
import time

import QuantLib as ql

job = json.load(sys.stdin)
r0, kappa, theta, sigma = (job[name] for name in ("r0", "kappa", "theta", "sigma"))
today, calendar, years = ql.Date(15, 1, 2025), ql.NullCalendar(), ql.SimpleDayCounter()
curve = ql.RelinkableYieldTermStructureHandle()
index = ql.IborIndex("rate", ql.Period("1Y"), 0, ql.USDCurrency(), calendar, ql.Unadjusted, False, years, curve)
engine = ql.DiscountingSwapEngine(curve)
dates = [today + ql.Period(year, ql.Years) for year in range(job["dates"] + 22)]


def swap_of(terms):
    schedule = ql.Schedule(dates[: terms["maturity"] + 1], calendar, ql.Unadjusted)
    side = ql.VanillaSwap.Payer if terms["right"] == "payer" else ql.VanillaSwap.Receiver
    swap = ql.VanillaSwap(side, 1, schedule, terms["strike"], years, schedule, index, 0, years)
    swap.setPricingEngine(engine)
    return swap


def bond_terms(term):
    """A and B of P = A exp(-B r). QuantLib's Python binding leaves out the model's own formula."""
    h = math.sqrt(kappa**2 + 2 * sigma**2)
    growth = math.expm1(h * term)
    below = 2 * h + (kappa + h) * growth
    return (2 * h * math.exp((kappa + h) * term / 2) / below) ** (2 * kappa * theta / sigma**2), 2 * growth / below


def book_value(year, rate):
    discounts = [a * math.exp(-b * rate) for a, b in bonds]
    curve.linkTo(ql.DiscountCurve(dates[year : year + 22], discounts, years))
    return sum(swap.NPV() for swap in swaps)


def year_later(rate):
    for _ in range(12):
        rate = max(0, rate + kappa * (theta - rate) / 12 + sigma * math.sqrt(rate / 12) * random.gauss(0, 1))
    return rate


random.seed(1)
bonds = [bond_terms(term) for term in range(22)]
swaps = [swap_of(terms) for terms in job["swaps"]]
rates, values = [r0] * job["paths"], []
start = time.process_time_ns()
for year in range(job["dates"]):
    ql.Settings.instance().evaluationDate = dates[year]
    values.append([book_value(year, rate) for rate in rates])
    rates = [year_later(rate) for rate in rates]
print(json.dumps({"nanoseconds": time.process_time_ns() - start, "value": values[0][0]}))
