"""Times QuantLib's OAS and effectiveDuration for a 17-year callable on Hull-White trees. All the timed work is in C++.

Usage: callable.py CURVE STEPS... Prints, as JSON, each tree's mean processor nanoseconds, spread and duration.
CURVE has years and continuous zero rates in percent. The bond is the one that callables.js values.
"""
import json
import os
import sys
import time

# Debian's QuantLib steps its trees with OpenMP, whose idle threads spin and count as processor time.
os.environ["OMP_NUM_THREADS"] = "1"
import QuantLib as ql

today = ql.Date(26, 9, 2025)
ql.Settings.instance().evaluationDate = today
days = ql.Actual365Fixed()
with open(sys.argv[1]) as file:
    points = [[float(cell) for cell in line.split(",")] for line in file if line[0].isdigit()]
dates = [today] + [today + round(365 * years) for years, _ in points]
curve = ql.YieldTermStructureHandle(ql.ZeroCurve(dates, [rate / 100 for _, rate in points[:1] + points], days))
model = ql.HullWhite(curve, 0.1, 0.01)  # QuantLib's defaults. A weaker reversion widens the tree and slows it.

start, first_call, maturity = ql.Date(15, 9, 2025), ql.Date(15, 9, 2027), ql.Date(15, 9, 2042)
calendar = ql.UnitedStates(ql.UnitedStates.GovernmentBond)
schedule = ql.Schedule(
    start, maturity, ql.Period("6M"), calendar, ql.Unadjusted, ql.Unadjusted, ql.DateGeneration.Backward, False
)
calls = ql.CallabilitySchedule()
for date in schedule:
    if first_call <= date < maturity:
        calls.append(ql.Callability(ql.BondPrice(100, ql.BondPrice.Clean), ql.Callability.Call, date))
thirty = ql.Thirty360(ql.Thirty360.USA)
bond = ql.CallableFixedRateBond(1, 100, schedule, [0.055], thirty, ql.Unadjusted, 100, start, calls)


def measure(steps):
    # On a given grid the tree is built once. From a number of steps it is built for each price, which is ten times slower.
    times = [days.yearFraction(today, date) for date in schedule if date > today]
    bond.setPricingEngine(ql.TreeCallableFixedRateBondEngine(model, ql.TimeGrid(times, steps)))
    repeats = 8 if steps <= 400 else 1
    began = time.process_time_ns()
    for _ in range(repeats):
        oas = bond.OAS(98.5, curve, days, ql.Continuous, ql.NoFrequency)
        duration = bond.effectiveDuration(oas, curve, days, ql.Continuous, ql.NoFrequency)
    nanoseconds = (time.process_time_ns() - began) / repeats
    return {"steps": steps, "nanoseconds": nanoseconds, "oas": oas, "duration": duration}


print(json.dumps([measure(int(steps)) for steps in sys.argv[2:]]))
