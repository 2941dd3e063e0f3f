"""QuantLib's bootstrap of flat hazard rates, for the job that bench/credit.js gives on standard input."""
import json
import sys
import time

import QuantLib as ql

job = json.load(sys.stdin)
today = ql.DateParser.parseISO(job["date"])
ql.Settings.instance().evaluationDate = today
discounts = ql.YieldTermStructureHandle(ql.FlatForward(today, job["rate"], ql.Actual365Fixed()))


def survival(spreads):
    """The chance of surviving 5 years."""
    helpers = [
        ql.SpreadCdsHelper(
            spread, ql.Period(tenor), 1, ql.WeekendsOnly(), ql.Quarterly, ql.Following, ql.DateGeneration.CDS2015,
            ql.Actual360(), job["recovery"], discounts, True, True, ql.Date(), ql.Actual360(True), True,
            ql.CreditDefaultSwap.ISDA,
        )
        for tenor, spread in zip(job["tenors"], spreads)
    ]
    return ql.PiecewiseFlatHazardRate(today, helpers, ql.Actual365Fixed()).survivalProbability(5.0)


runs = []
for _ in range(3):
    start = time.process_time_ns()
    survivals = [survival(spreads) for spreads in job["spreads"]]
    runs.append(time.process_time_ns() - start)
print(json.dumps({"nanoseconds": min(runs), "survivals": survivals}))
