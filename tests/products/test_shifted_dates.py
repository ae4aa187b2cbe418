"""Shifting any date of any product by a day moves its price by about a day's worth, or else the reply shows why.

The date fields are found in the schemas. A new one fails here until `usual_day` says where it belongs.
"""

import copy
import datetime
import itertools
import random

import pytest
from dateutil.relativedelta import relativedelta

from ratesmith.products import PRODUCTS
from ratesmith.schema import type_of
from tests.support.exotics import simulation
from tests.support.service import DEMO, EURIBOR, hull_white

DAY, TODAY = datetime.timedelta(1), datetime.date.fromisoformat(DEMO["date"])
NOTIONAL = 1e7
DAYS_WORTH = NOTIONAL * 0.04 * 4 / 360  # an adjusted date jumps a long weekend at once
# The first's anniversaries move on from a weekend, and the second's move back.
STARTS = [datetime.date(2027, 6, 17), datetime.date(2026, 9, 30)]
YEARS = 4


def date_fields(node, definitions, path=()):
    """Paths to the dates in a JSON schema. An item of a list is 0."""
    if "$ref" in node:
        node = definitions[node["$ref"].rpartition("/")[2]]
    if node.get("format") == "date" or r"\d{4}-\d{2}-\d{2}" in node.get("pattern", ""):
        yield path
    for choice in (*node.get("anyOf", ()), *node.get("oneOf", ())):
        yield from date_fields(choice, definitions, path)
    if "items" in node:
        yield from date_fields(node["items"], definitions, (*path, 0))
    for name, field in node.get("properties", {}).items():
        yield from date_fields(field, definitions, (*path, name))


def fields_of(product):
    """But for the two that only name another date of the trade, and are held in tests/portfolios."""
    schema = product.model_json_schema()
    paths = dict.fromkeys(date_fields(schema, schema.get("$defs", {})))
    return [path for path in paths if not {"exercised_on", "effective_dates"} & set(path)]


def base_trade(kind, path, start, adjust_accruals):
    """Far enough from the market that a lost period is worth many days."""
    money = {"index": EURIBOR, "notional": NOTIONAL}
    end = str(start + relativedelta(years=YEARS))
    dated = money | {"start": str(start), "end": end, "adjust_accruals": adjust_accruals}
    swap, bond = dated | {"side": "receiver", "fixed_rate": 0.04}, dated | {"fixed_rate": 0.04}
    cap = dated | {"strike": 0.035 if "floor" in kind else 0.01}
    barrier = {"direction": "up", "knock": "out", "level": 0.02}
    barrier |= {} if "dates" in path else {"count": 4}
    right, coupon = {"fee": 1e5}, {"gearing": -1, "spread": 0.06}
    ending = {"knock_out": {"direction": "up", "level": 0.02}} if "knock_out" in path else {"call": right}
    leg = dated | {"type": "float", "side": "payer"} if "spread_steps" in path else swap | {"type": "fixed"}
    terms = {
        "swap": swap,
        "legs": {"legs": [leg]},
        "fra": money | {"side": "payer", "fixed_rate": 0.04, "start": str(start)},
        "future": money | {"index": "EUR-ESTR", "start": str(start), "price": 96},
        "zero_coupon_bond": money | {"end": end},
        "fixed_bond": bond,
        "bond_option": {
            "option_type": "call",
            "strike": 1,
            "expiry": "2Y",
            "underlying": bond | {"type": "fixed_bond"},
        },
        "collar": dated | {"cap_strike": 0.01, "floor_strike": 0.0},
        "swaption": {"underlying": swap, "exercise": right | {"style": "bermudan"}},
        "cancellable_swap": swap | {"position": "short", "exercise": right},
        "basket_swaption": {"underlyings": [swap]},
        "barrier_swaption": {"underlying": swap, "barrier": barrier},
        "callable_bond": bond | {"call": right},
        "flexi_swap": swap | {"position": "short", "minimum_notional": 2e6},
        "forward_straddle": dated | {"strike_date": "1M"},
        "structured_swap": dated | {"side": "receiver", "coupon": coupon} | ending,
        "structured_note": dated | {"coupon": coupon} | ending,
    }
    for side in ("cap", "floor"):
        terms[side], terms[f"digital_{side}"] = cap, cap | {"payout": 0.02}
        terms[f"barrier_{side}"], terms[f"cms_{side}"] = cap | {"barrier": barrier}, cap | {"rate": {"tenor": "5Y"}}
    return {"type": kind, **terms[kind]}


# What a dated item holds beside its date.
ITEMS = {
    "fees": {"amount": 1e5},
    "fee_steps": {"value": 0},
    "notional_steps": {"value": 3e6},
    "minimum_notional_steps": {"value": 0},
    "rate_steps": {"value": 0.02},
    "spread_steps": {"value": 0.02},
}


def with_date(trade, path, day):
    trade = node = copy.deepcopy(trade)
    for name, inner in itertools.pairwise(path):
        if name != 0 and name not in node:
            node[name] = [dict(ITEMS.get(name, {}))] if inner == 0 else {}
        node = node[name]
    node[path[-1]] = str(day)
    return trade


def usual_day(kind, path, start):
    """A day on which the field is valid, and close to a boundary."""
    name = next(name for name in reversed(path) if name not in (0, "date"))
    if name in ("fees", "triggered_on"):
        return TODAY
    if name == "end" and kind in ("fra", "future"):
        return start + relativedelta(months=6)
    if name == "strike_date" or ("barrier" in path and kind == "barrier_swaption"):
        return start - 4 * DAY
    later = {"start": 0, "end": YEARS, "first_regular_date": 1, "last_regular_date": 3, "first_date": 1}
    return start + relativedelta(years=(later | dict.fromkeys(["dates", "expiry", "last_date", *ITEMS], 2))[name])


def boundaries_shown(result, day):
    """What a day's shift leaves alone unless it crosses a boundary. Not the amounts and dates that just follow it."""
    # What a call would remove does not count: a bond's call on any day must move the price smoothly.
    own = [flow for flow in result["cashflows"] if flow["type"] != "payment"]
    flows = own or result.get("underlying_cashflows", [])
    return (
        result.get("expired"),
        len(result["cashflows"]),
        len(result.get("exercise_probabilities", ())),
        [(flow["type"], flow.get("notional"), flow["type"] == "fixed" and flow["rate"]) for flow in flows],
        [flow["fixing_date"] < str(day) for flow in own if flow["type"] == "option"],
        sorted((warning["code"], warning["detail"].count(";")) for warning in result["warnings"]),
    )


def check(service, product, offsets_for, start, adjust_accruals):
    """Prices each field on runs of days around its usual one, and compares each day with the next."""
    kind = type_of(product)
    cases = [
        (path, usual_day(kind, path, start) + offset * DAY) for path in fields_of(product) for offset in offsets_for()
    ]
    trades = [with_date(base_trade(kind, path, start, adjust_accruals), path, day) for path, day in cases]
    for trade in trades:
        if "barrier" in trade or "knock_out" in trade or kind == "forward_straddle":
            trade["method"] = simulation(2048)
    results = service.book(DEMO, trades, ["cashflows"], model=hull_white(), on_error="skip")["trades"]
    found, compared = dict(zip(cases, results)), set()
    for (path, day), before in found.items():
        after = found.get((path, day + DAY))
        if after is None or "error" in before or "error" in after:
            continue
        compared.add(path)
        if boundaries_shown(before, day) == boundaries_shown(after, day + DAY):
            noise = 4 * (before.get("std_error", 0) + after.get("std_error", 0))
            assert abs(after["pv"] - before["pv"]) < DAYS_WORTH + noise, (path, day)
    return compared


def test_the_schemas_dates_are_found():
    fields = {type_of(product): fields_of(product) for product in PRODUCTS}
    assert ("call", "dates", 0) in fields["callable_bond"] and ("barrier", "triggered_on") in fields["barrier_cap"]
    assert ("underlyings", 0, "float_leg", "spread_steps", 0, "date") in fields["basket_swaption"]


@pytest.mark.parametrize("product", PRODUCTS, ids=type_of)
def test_a_day_moves_the_price_by_a_days_worth(service, product):
    chance = random.Random(type_of(product))

    def three_days():
        first = chance.randint(-3, 1)
        return range(first, first + 3)

    assert check(service, product, three_days, chance.choice(STARTS), chance.random() < 0.5)


@pytest.mark.full
@pytest.mark.parametrize(("start", "adjust_accruals"), list(zip(STARTS, (False, True))))
@pytest.mark.parametrize("product", PRODUCTS, ids=type_of)
def test_every_day_near_a_boundary(service, product, start, adjust_accruals):
    offsets = [-37, -36, -35, -34, *range(-6, 6), 100, 101]
    compared = check(service, product, lambda: offsets, start, adjust_accruals)
    assert len(compared) > len(fields_of(product)) / 2
