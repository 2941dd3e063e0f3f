"""Writes seeded credit default swaps with the values of QuantLib's IsdaCdsEngine, for test/pricing/credit.test.ts.

    python3 scripts/cds-cases.py 48 > test/reference/cds.json
"""

import json
import math
import random
import sys

import QuantLib as ql

WEEKENDS = ql.WeekendsOnly()
ACT365 = ql.Actual365Fixed()
# In days. The last is beyond every maturity.
RATE_KNOTS = [0, 91, 365, 1000, 2500, 12000]
CREDIT_KNOTS = [0, 270, 1200, 2000, 12000]


def case(rng):
    today = WEEKENDS.adjust(ql.Date(4, 1, 2016) + rng.randrange(5000))
    # A quarter of the trades are within days of a coupon date, where the rules have their corners.
    if rng.random() < 0.25:
        today = WEEKENDS.adjust(ql.Date(20, rng.choice([3, 6, 9, 12]), today.year()) + rng.randint(-3, 2))
    ql.Settings.instance().evaluationDate = today
    months = rng.choice([3, 6, 12, 24, 36, 60, 84, 120, 240, 360])
    coupon, recovery = rng.choice([0.0025, 0.01, 0.05, 0.1]), rng.choice([0.2, 0.25, 0.4, 0.7])
    rates = [round(rng.uniform(-0.01, 0.08), 4) for _ in RATE_KNOTS[1:]]
    level = math.exp(rng.uniform(math.log(0.001), math.log(1.5)))
    intensities = [round(level * rng.uniform(0.5, 1.5), 5) for _ in CREDIT_KNOTS[1:]]

    discounts = [1.0]
    for start, end, rate in zip(RATE_KNOTS, RATE_KNOTS[1:], rates):
        discounts.append(discounts[-1] * math.exp(-rate * (end - start) / 365))
    curve = ql.YieldTermStructureHandle(ql.DiscountCurve([today + n for n in RATE_KNOTS], discounts, ACT365))
    hazards = ql.HazardRateCurve([today + n for n in CREDIT_KNOTS], intensities[:1] + intensities, ACT365)

    # The Python module lacks cdsMaturity. Tenors roll on 20 March and 20 September.
    rolls = [ql.Date(20, month, today.year() + years) for years in (-1, 0) for month in (3, 9)]
    maturity = max(day for day in rolls if day <= today) + ql.Period(months + 3, ql.Months)
    schedule = ql.Schedule(
        today, maturity, ql.Period(ql.Quarterly), WEEKENDS, ql.Following, ql.Unadjusted, ql.DateGeneration.CDS2015, False
    )
    swap = ql.CreditDefaultSwap(
        ql.Protection.Buyer, 1.0, 0.0, coupon, schedule, ql.Following, ql.Actual360(), True, True,
        today, WEEKENDS.advance(today, 3, ql.Days), ql.FaceValueClaim(), ql.Actual360(True), True, today, 3,
    )  # fmt: skip
    swap.setPricingEngine(ql.IsdaCdsEngine(ql.DefaultProbabilityTermStructureHandle(hazards), recovery, curve))
    return {
        "date": today.ISO(),
        "tenor": f"{months}M",
        "maturity": maturity.ISO(),
        "coupon": coupon,
        "recovery": recovery,
        "rates": rates,
        "intensities": intensities,
        "protection": swap.defaultLegNPV(),
        "premium": -swap.couponLegNPV(),
        "upfront": swap.fairUpfront(),
        "parSpread": swap.fairSpread() if swap.couponLegNPV() else None,
    }


rng = random.Random(26)
cases = ",\n".join(json.dumps(case(rng)) for _ in range(int(sys.argv[1])))
print(f'{{"rateKnots": {RATE_KNOTS[:-1]}, "creditKnots": {CREDIT_KNOTS[:-1]}, "cases": [\n{cases}\n]}}')
