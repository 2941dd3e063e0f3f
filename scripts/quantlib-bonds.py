"""Prints seeded bonds, with QuantLib's figures for them, as JSON.

    python3 scripts/quantlib-bonds.py 120 > test/reference/market-bonds.json

Each case is priced on a flat curve of 4%, continuously compounded on ACT/365F. Where a rule in docs/validation.md
sets ecir apart from QuantLib, `differs` names it.
"""

import json
import random
import sys

import QuantLib as ql

US = ql.UnitedStates(ql.UnitedStates.GovernmentBond)
FED = ql.UnitedStates(ql.UnitedStates.FederalReserve)
# Months in a period, day count, calendar, days to settlement.
CONVENTIONS = {
    "us-treasury": (6, "ACT/ACT ICMA", US, 1),
    "us-corporate": (6, "30/360 US", US, 1),
    "uk-gilt": (6, "ACT/ACT ICMA", ql.UnitedKingdom(), 1),
    "euro-government": (12, "ACT/ACT ICMA", ql.TARGET(), 2),
}
DAY_COUNTS = {
    "ACT/ACT ICMA": ql.ActualActual(ql.ActualActual.ISMA),
    "ACT/ACT ISDA": ql.ActualActual(ql.ActualActual.ISDA),
    "ACT/365F": ql.Actual365Fixed(),
    "ACT/360": ql.Actual360(),
    "30/360 US": ql.Thirty360(ql.Thirty360.USA),
    "30E/360": ql.Thirty360(ql.Thirty360.European),
}
random.seed(1)


def months(count):
    return ql.Period(count, ql.Months)


def draw():
    """A bond, its coupon dates from the start on, and the date of the trade."""
    convention = random.choice(list(CONVENTIONS))
    step = CONVENTIONS[convention][0]
    trade = {"type": "bond", "convention": convention, "coupon": random.randint(1, 72) / 800}
    if convention == "euro-government" and random.random() < 0.5:
        step = random.choice([3, 6, 12])
        trade.update(frequency=12 // step, dayCount=random.choice([n for n in DAY_COUNTS if n != "30/360 US"]))
    anchor = ql.Date(1, 1, 2028) + random.randint(0, 9000)
    if random.random() < 0.2:
        anchor = ql.Date.endOfMonth(anchor)
    count = random.randint(3, min(40, (anchor.year() - 2024) * 12 // step))
    dates = [ql.NullCalendar().advance(anchor, months(-n * step), ql.Unadjusted, True) for n in range(count, -1, -1)]
    if random.random() < 0.4:
        dates[0] += random.randint(-25 * step, 25 * step)
        trade["firstCoupon"] = dates[1].ISO()
    if random.random() < 0.3:
        dates.append(anchor + random.randint(5 * step, 55 * step))
        trade["lastCoupon"] = anchor.ISO()
    trade.update(start=dates[0].ISO(), maturity=dates[-1].ISO())
    if random.random() < 0.15:
        trade["redemptions"] = [{"date": day.ISO(), "amount": 0.25} for day in sorted(random.sample(dates[1:-1], 2))]
    # The first and last periods, and the days before a coupon, are where the conventions matter.
    period = random.choice([1, len(dates) - 1, random.randint(1, len(dates) - 1)])
    back = random.randint(0, 15 if random.random() < 0.3 else dates[period] - dates[period - 1])
    return trade, dates, step, min(dates[period] - back, dates[-1] - 8)


def bond_of(trade, dates, step, adjustment):
    _, day_count, calendar, lag = CONVENTIONS[trade["convention"]]
    anchor = dates[-2 if "lastCoupon" in trade else -1]
    is_month_end = ql.Date.isEndOfMonth(anchor)
    regular = ["firstCoupon" not in trade] + [True] * (len(dates) - 3) + ["lastCoupon" not in trade]
    rules = (ql.NullCalendar(), ql.Unadjusted, ql.Unadjusted, months(step), ql.DateGeneration.Backward)
    schedule = ql.Schedule(dates, *rules, is_month_end, regular)
    repaid = [ql.DateParser.parseISO(one["date"]) for one in trade.get("redemptions", [])]
    faces = [100 - 25 * sum(day <= start for day in repaid) for start in dates[:-1]]
    # QuantLib counts to the first day without the coupon; the issuer's seven days run to the last day with it.
    ex_dividend = ql.Period(6, ql.Days) if trade["convention"] == "uk-gilt" else ql.Period()
    counter = DAY_COUNTS[trade.get("dayCount", day_count)]
    if counter == DAY_COUNTS["ACT/ACT ICMA"]:
        # Left alone, QuantLib steps from an odd period's own end, and loses the cycle's day after a short month.
        cycle = [ql.NullCalendar().advance(anchor, months(n * step), ql.Unadjusted, True) for n in range(-44, 5)]
        counter = ql.ActualActual(ql.ActualActual.ISMA, ql.Schedule(cycle, *rules, is_month_end, [True] * 48))
    pays_on = FED if trade["convention"] == "us-treasury" else calendar
    leg = ql.FixedRateLeg(
        schedule, counter, faces, [trade["coupon"]], adjustment, counter, ex_dividend, calendar, ql.Unadjusted, False, pays_on
    )
    return ql.Bond(lag, calendar, dates[0], leg), counter


def difference(trade, dates, today):
    day_count = trade.get("dayCount", CONVENTIONS[trade["convention"]][1])
    if day_count.startswith("30") and any(day.month() == 2 and day.dayOfMonth() >= 28 for day in dates):
        return "February"
    market_days = [today + 1] if trade["convention"] == "us-treasury" else [*dates, today + 1]
    if trade["convention"].startswith("us-") and any(map(is_early_good_friday, market_days)):
        return "Good Friday"
    is_friday_before_juneteenth = lambda day: (day.month(), day.dayOfMonth(), day.weekday()) == (6, 18, ql.Friday)
    if trade["convention"] == "us-treasury" and any(map(is_friday_before_juneteenth, dates)):
        return "Juneteenth"
    return None


def is_early_good_friday(day):
    return day.month() == 4 and day.dayOfMonth() <= 7 and day.weekday() == ql.Friday and US.isHoliday(day)


def case():
    trade, dates, step, today = draw()
    ql.Settings.instance().evaluationDate = today
    # Yields run to the coupon dates, and values to the days of payment.
    nominal, counter = bond_of(trade, dates, step, ql.Unadjusted)
    paid, _ = bond_of(trade, dates, step, ql.Following)
    settlement = nominal.settlementDate()
    is_last = settlement >= dates[-2] and counter.yearFraction(settlement, dates[-1]) <= step / 12 + 1e-9
    compounding = ql.Simple if is_last and trade["convention"].startswith("us-") else ql.Compounded
    trade["marketYield"] = random.randint(-50, 900) / 10000
    price = nominal.cleanPrice(trade["marketYield"], counter, compounding, 12 // step)
    accrued = nominal.accruedAmount()
    curve = ql.FlatForward(today, 0.04, ql.Actual365Fixed())
    paid.setPricingEngine(ql.DiscountingBondEngine(ql.YieldTermStructureHandle(curve)))
    # The price and the face are those of the coupon dates, so the spread is found from the buyer's payments.
    owed = [flow for flow, due in zip(paid.cashflows(), nominal.cashflows()) if due.date() > settlement]
    cost = (price + accrued) * nominal.notional(settlement) / 100
    rate = ql.CashFlows.yieldRate(
        owed, cost, ql.Actual365Fixed(), ql.Continuous, ql.Annual, False, settlement, settlement, 1e-14
    )
    return {
        "trade": trade,
        "date": today.ISO(),
        "settlementDate": settlement.ISO(),
        "accruedInterest": accrued / 100,
        "marketPrice": price / 100,
        "value": paid.NPV() / 100,
        "zSpread": rate - 0.04,
        "differs": difference(trade, dates, today),
    }


print("[\n" + ",\n".join(json.dumps(case(), separators=(",", ":")) for _ in range(int(sys.argv[1]))) + "\n]")
