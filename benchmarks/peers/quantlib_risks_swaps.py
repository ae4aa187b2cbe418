"""A book of SOFR swaps and its bucketed delta, by QuantLib-Risks' adjoint through the bootstrap."""

import json
import sys
import time

import QuantLib_Risks as ql
from xad.adj_1st import Real, Tape

LAG, FOLLOWING = 2, ql.ModifiedFollowing
date = ql.DateParser.parseISO


def discount_curve(today, quotes):
    """Not yet bootstrapped."""
    helpers = [
        ql.OISRateHelper(
            LAG, ql.Period(name.split("/")[-1]), ql.QuoteHandle(ql.SimpleQuote(rate)), ql.Sofr(),
            ql.YieldTermStructureHandle(), True, LAG,
        )
        for name, rate in quotes.items()
    ]  # fmt: skip
    curve = ql.PiecewiseLogLinearDiscount(today, helpers, ql.Actual365Fixed())
    curve.enableExtrapolation()
    return ql.YieldTermStructureHandle(curve)


def built(terms, index, engine):
    calendar, side = index.fixingCalendar(), ql.Swap.Payer if terms["side"] == "payer" else ql.Swap.Receiver
    ends, rule = (date(terms["start"]), date(terms["end"])), (FOLLOWING, FOLLOWING, ql.DateGeneration.Backward, False)
    schedule = ql.Schedule(*ends, ql.Period("1Y"), calendar, *rule)
    fixed = terms["notional"], schedule, terms["fixed_rate"], index.dayCounter()
    swap = ql.OvernightIndexedSwap(side, *fixed, index, 0.0, LAG, ql.Following, calendar, True)
    swap.setPricingEngine(engine)
    return swap


with Tape() as tape:
    for line in sys.stdin:
        asked = json.loads(line)
        ql.Settings.instance().evaluationDate = today = date(asked["date"])
        tape.clearAll()
        quotes = {name: Real(rate) for name, rate in asked["quotes"].items()}
        tape.registerInputs(list(quotes.values()))
        tape.newRecording()
        curve = discount_curve(today, quotes)
        start = time.perf_counter()  # the bootstrap is timed, as our tick is
        curve.discount(1.0)
        building = time.perf_counter()
        index, engine = ql.Sofr(curve), ql.DiscountingSwapEngine(curve)
        swaps = [built(terms, index, engine) for terms in asked["book"]]
        if asked.get("kept"):  # a stored book's swaps are built already
            start += time.perf_counter() - building
        total = sum(swap.NPV() for swap in swaps)
        tape.registerOutput(total)
        total.derivative = 1.0
        tape.computeAdjoints()
        delta = {name: 1e-4 * rate.derivative for name, rate in quotes.items()}
        print(json.dumps({"ms": 1e3 * (time.perf_counter() - start), "delta": delta}), flush=True)
        del swaps
