"""A trade dated by tenors is the same trade as with its unadjusted dates and its roll typed out.

The typed dates come from `datetime` and the list of holidays alone. The two trades must resolve into equal parts, which
are all that any engine reads.
"""

import datetime
import random

import pytest
from dateutil.relativedelta import WE, relativedelta
from pydantic import TypeAdapter

from ratesmith.conventions.dates import day_number
from ratesmith.conventions.indices import BUILT_IN
from ratesmith.market.market import Market
from ratesmith.market.snapshot import Snapshot
from ratesmith.products import PRODUCTS
from ratesmith.products.parts import TermWarning
from ratesmith.schema import Schema, type_of
from ratesmith.valuation.book import resolve_trade
from ratesmith.valuation.requests import Trade

DAY = datetime.timedelta(1)
TRADE = TypeAdapter(Trade)
INDICES = ["USD-SOFR", "EUR-EURIBOR-6M", "GBP-SONIA", "JPY-TONA", "CHF-SARON", "GENERIC-3M"]
YEARS = 5  # of every trade that has periods


class Tenors:
    """Dates a trade that starts `forward` months from spot. Other terms count `months` from that start."""

    def __init__(self, forward):
        self.forward = forward

    def span(self):
        return {"start": f"{self.forward}M" if self.forward else "0D", "end": f"{YEARS}Y"}

    def step(self, months):
        return f"{months}M"

    def exercise(self, months, notice=0):
        return f"{self.forward + months}M"

    bound = watch = exercise

    def notice_to_coupon(self, months, notice):
        return notice

    def from_spot(self, months):
        return f"{months}M"

    option_day = payment = imm = from_spot


class Typed:
    """The same dates, written out."""

    def __init__(self, forward, index, today, adjust_accruals, fixes_ahead):
        self.forward, self.index, self.today, self.adjust_accruals = forward, index, today, adjust_accruals
        # From a closed day, a trade that would otherwise have missed its first fixing counts from the next open one.
        traded = self.following(today) if fixes_ahead else today
        self.spot = self.following(self.advance(traded, index.terms.spot_lag))
        self.start = self.spot + relativedelta(months=forward)
        self.month_ends = self.advance(self.start, 1).month != self.start.month
        self.end = self.start + relativedelta(years=YEARS, day=31 if self.month_ends else None)

    def is_open(self, day):
        return self.index.calendar.is_open[day_number(day)]

    def advance(self, day, count):
        for _ in range(abs(count)):
            day += DAY if count > 0 else -DAY
            while not self.is_open(day):
                day += DAY if count > 0 else -DAY
        return day

    def following(self, day):
        return self.advance(day - DAY, 1)

    def modified_following(self, day):
        return self.following(day) if self.following(day).month == day.month else self.advance(day, -1)

    def unadjusted(self, months):
        rolled = self.end + relativedelta(months=months - 12 * YEARS, day=31 if self.month_ends else None)
        return rolled if months else self.start

    def accrual(self, months):
        return self.modified_following(self.unadjusted(months)) if self.adjust_accruals else self.unadjusted(months)

    def span(self):
        return {"start": str(self.start), "end": str(self.end), "roll": "month_end" if self.month_ends else "same_day"}

    def step(self, months):
        return str(self.unadjusted(months))

    bound = step

    def exercise(self, months, notice=0):
        day = datetime.date.fromisoformat(self.option_day(self.forward + months))
        in_time = self.advance(day, notice) <= max(self.unadjusted(months), self.following(self.accrual(months)))
        return str(day if in_time else self.advance(self.accrual(months), -notice))

    def notice_to_coupon(self, months, notice):
        day = datetime.date.fromisoformat(self.exercise(months, notice))
        if self.advance(day, notice) >= self.modified_following(self.unadjusted(months)):
            return notice
        return next(days for days in range(notice, 20) if self.advance(day, days) >= self.accrual(months))

    def watch(self, months, notice=0):
        return min(self.option_day(self.forward + months), str(self.advance(self.accrual(months), -notice)))

    def from_spot(self, months):
        return str(self.spot + relativedelta(months=months))

    def option_day(self, months):
        return str(self.modified_following(self.today + relativedelta(months=months)))

    def payment(self, months):
        return str(self.today + relativedelta(months=months))

    def imm(self, months):
        earliest = self.today + relativedelta(months=months)
        days = (earliest + relativedelta(months=ahead, day=1, weekday=WE(3)) for ahead in range(4))
        return str(next(day for day in days if day.month % 3 == 0 and day >= earliest))


def trades(index, when, adjust_accruals):
    """Each product, with a tenor wherever it takes one."""
    lag = index.terms.spot_lag
    amounts, rates = ([{"date": when.step(24), "value": value}] for value in (4e5, 0.01))
    plain = {"index": index.name, "notional": 1e6, "adjust_accruals": adjust_accruals, **when.span()}
    dated = plain | {"notional_steps": amounts}
    fixed = {"side": "payer", "fixed_rate": 0.03}
    swap = dated | fixed | {"fixed_leg": {"rate_steps": rates}, "float_leg": {"spread_steps": rates}}
    bond = dated | {"fixed_rate": 0.03, "rate_steps": rates}
    fee = {"fee": 1e4, "fee_steps": amounts}
    rights = [
        fee | {"first_date": when.bound(12), "last_date": when.bound(36)},
        fee | {"first_date": when.bound(24), "last_date": when.bound(48), "notice_days": 10},
        fee | {"dates": [when.exercise(months) for months in (12, 24, 48)]},
        fee | {"dates": [when.exercise(months, 2) for months in (12, 24, 36)], "notice_days": 2},
    ]
    # A bond's call takes effect when its notice ends, so a typed one states the days that are left to the coupon.
    bond_calls = [
        fee | {"dates": [when.exercise(months, notice)], "notice_days": when.notice_to_coupon(months, notice)}
        for months, notice in ((12, 0), (24, 2), (48, 0))
    ]
    barrier = {"direction": "up", "knock": "out", "level": 0.05}
    on_caplet = when.watch(12, lag if index.tenor else 0)
    cap_barrier = barrier | {"dates": [on_caplet], "first_date": on_caplet}
    coupon = {"gearing": -1, "spread": 0.06, "spread_steps": rates}
    knock_out = {"direction": "up", "level": 0.05, "first_date": when.step(24)}
    endings = [*({"call": right} for right in rights), {"knock_out": knock_out}]
    cms = dated | {"rate": {"tenor": "10Y"}, "strike": 0.03}
    found = {
        "swap": [swap | {"fees": [{"date": when.payment(3), "amount": 1e3}]}, plain | fixed],
        "legs": [{"legs": [bond | fixed | {"type": "fixed"}, dated | {"type": "float", "side": "receiver"}]}],
        "future": [{"index": index.name, "notional": 1e6, "start": when.imm(4), "price": 97}],
        "zero_coupon_bond": [{"index": index.name, "notional": 1e6, "end": when.from_spot(30)}],
        "fixed_bond": [bond],
        "bond_option": [
            {
                "option_type": "put",
                "strike": 1,
                "expiry": when.option_day(24),
                "underlying": bond | {"type": "fixed_bond"},
            }
        ],
        "collar": [dated | {"cap_strike": 0.04, "floor_strike": 0.01}],
        "swaption": [
            {"underlying": swap, "exercise": {"dates": [when.exercise(12)]}},
            {"underlying": swap, "exercise": fee | {"style": "american", "first_date": when.watch(12, lag)}},
            *({"underlying": swap, "exercise": right | {"style": "bermudan"}} for right in rights),
        ],
        "cancellable_swap": [swap | {"exercise": right} for right in rights],
        "basket_swaption": [{"underlyings": [swap, plain | fixed], "expiry": when.exercise(12)}],
        "barrier_swaption": [
            {"underlying": swap, "expiry": when.exercise(12), "barrier": barrier | {"dates": [when.exercise(12)]}}
        ],
        "callable_bond": [bond | {"call": right} for right in (*rights[:2], *bond_calls)],
        "flexi_swap": [plain | fixed | {"minimum_notional": 6e5, "minimum_notional_steps": amounts}],
        "forward_straddle": [dated | {"strike_date": when.option_day(6), "expiry": when.exercise(12)}],
        "structured_swap": [dated | {"side": "payer", "coupon": coupon} | ending for ending in endings],
        "structured_note": [dated | {"coupon": coupon} | ending for ending in endings],
    }
    for kind in ("cap", "floor"):
        found[kind] = [dated | {"strike": 0.03}]
        found[f"digital_{kind}"] = [dated | {"strike": 0.03, "payout": 0.01}]
        found[f"barrier_{kind}"] = [dated | {"strike": 0.03, "barrier": cap_barrier}]
        found[f"cms_{kind}"] = [cms]
    found["fra"] = [{"index": index.name, "notional": 1e6, "start": when.from_spot(5), **fixed}] if index.tenor else []
    assert found.keys() == {type_of(product) for product in PRODUCTS}
    return [{"type": kind, **terms} for kind, listed in found.items() for terms in listed]


def without_text(value):
    """A part holds some terms as they were written, beside what they were resolved into."""
    if isinstance(value, Schema):
        return None
    if not isinstance(value, tuple | list):
        return value
    return tuple(without_text(one) for one in value if not is_about_tenors(one))


def is_about_tenors(value):
    return isinstance(value, TermWarning) and value.code == "ambiguous_tenor"


def resolved(document, market):
    trade = TRADE.validate_python(document)
    return without_text(resolve_trade(trade, trade.main_index(market.curves), market)[1])


def check_a_year(name, first_day, trades_a_day):
    chance = random.Random(f"{name} {first_day}")
    curve = {"index": name, "quotes": [{"type": "zero_rate", "tenor": "30Y", "value": 0.03}]}
    snapshot, seen = Snapshot.model_validate({"curves": [curve]}), set()
    for today in (first_day + DAY * count for count in range(366)):
        market = Market(today, snapshot)
        index = market.conventions.index(name)
        forward, adjusts = chance.choice([0, 0, 3, 12, 18]), chance.random() < 0.7
        all_by_tenor = trades(index, Tenors(forward), adjusts)
        plain, ahead = (trades(index, Typed(forward, index, today, adjusts, own), adjusts) for own in (False, True))
        for place in chance.sample(range(len(plain)), trades_a_day or len(plain)):
            by_tenor = all_by_tenor[place]
            typed = ahead[place] if index.tenor or by_tenor["type"].startswith(("structured", "cms")) else plain[place]
            assert resolved(by_tenor, market) == resolved(typed, market), (today, by_tenor, typed)
            seen.add(typed["type"])
    assert len(seen) >= len(PRODUCTS) - 1  # an overnight rate has no FRA


def test_every_built_in_currency_is_tried():
    assert {one.currency for one in BUILT_IN if one.name in INDICES} == {one.currency for one in BUILT_IN}


@pytest.mark.parametrize("index", INDICES)
def test_tenors_equal_their_dates(index):
    check_a_year(index, datetime.date(2026, 1, 1), trades_a_day=2)


@pytest.mark.full
@pytest.mark.parametrize("index", INDICES)
def test_tenors_equal_their_dates_for_every_trade_on_every_day(index):
    check_a_year(index, datetime.date(2027, 7, 1), trades_a_day=None)  # over a leap day
