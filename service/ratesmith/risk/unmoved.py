"""The risk that a value at risk leaves out, because no series of the past moves it."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from ratesmith.market.market import Market
from ratesmith.market.quote_vectors import some
from ratesmith.market.stack import Shifts
from ratesmith.risk.revaluation import curve_quotes
from ratesmith.valuation.planning import Task
from ratesmith.warning_log import Notice

MEASURES = ["delta", "vega", "model_risk"]
_NEGLIGIBLE = 1e-9  # of the sum of the sizes that net to it
_MOST_PARAMETERS = 6

Result = Mapping[str, Any]  # a trade's, with `MEASURES`


def exposed_trades(tasks: Sequence[Task], shifts: Shifts, market: Market) -> set[int]:
    """Those that may have such risk. Plain cash has none if all the quotes of its currency's curves always move."""
    quoted = market.snapshot.by_id()
    stalled = [name for name in curve_quotes(market) if name not in shifts or np.isnan(shifts[name]).any()]
    currencies = {market.conventions.index(quoted[name][1].index).currency for name in stalled}
    return {
        trade
        for trade, part, plan in tasks
        if part.kind != "linear" or plan.calibration.spec.own_curve or plan.currency in currencies
    }


def warnings(results: Sequence[Result], shifts: Shifts, market: Market) -> list[Notice]:
    """One, if anything is left out. `shifts` has NaN in a move for which a quote has no value."""
    priced = [result for result in results if "error" not in result]
    vega, delta = (_netted(item for result in priced for item in result[name].items()) for name in ("vega", "delta"))
    gaps = {name: np.isnan(column) for name, column in shifts.items()}
    never = {name for name in (*vega, *delta) if name not in gaps or gaps[name].all()}
    sometimes = {name for name in (*vega, *delta) if name not in never and gaps[name].any()}

    warnings = []
    if never:
        warnings.append(f"no series moves {_amounts(vega, delta, never, market)}")
    if sometimes:
        missed = np.any([gaps[name] for name in sometimes], axis=0)
        warnings.append(
            f"in up to {missed.sum()} of the {len(missed)} moves, missing values hold "
            + _amounts(vega, delta, sometimes, market)
        )
    if parameters := _given_parameters(priced):
        warnings.append(
            "no series moves a model's given parameters, so their risk, which stands for vega, is left out: "
            f"{parameters}, each per basis point (per vol point for a lognormal vol)"
        )
    if failed := len(results) - len(priced):
        warnings.append(f"{failed} of the trades have no delta and vega, so what no series moves of them is not known")
    return [Notice(code="risk_not_moved", detail="; ".join(warnings))] if warnings else []


def _netted(amounts: Iterable[tuple[str, float]]) -> dict[str, float]:
    """By name, and the same in any order."""
    by_name = defaultdict(list)
    for name, amount in amounts:
        by_name[name].append(amount)
    sums = {name: (math.fsum(own), math.fsum(map(abs, own))) for name, own in sorted(by_name.items())}
    return {name: net for name, (net, gross) in sums.items() if abs(net) > _NEGLIGIBLE * gross}


def _amounts(vega: Mapping[str, float], delta: Mapping[str, float], names: set[str], market: Market) -> str:
    quoted = market.snapshot.by_id()
    lognormal = {name for name in names if getattr(quoted[name][1], "unit", "") == "lognormal"}
    text = f"a vega of {_total(vega, names - lognormal)} and a delta of {_total(delta, names)} per basis point"
    if lognormal:
        text += f", and a vega of {_total(vega, lognormal)} per point of lognormal vol"
    risk = {**vega, **delta}
    largest_first = sorted(names, key=lambda name: (-round(abs(risk[name]), 2), name))
    return f"{text}, on {some(largest_first)}"


def _total(risk: Mapping[str, float], names: set[str]) -> str:
    """The net amount; and the gross one, where the net hides much of it."""
    amounts = [amount for name, amount in risk.items() if name in names]
    net, gross = math.fsum(amounts), math.fsum(map(abs, amounts))
    return _money(net) + (f" ({_money(gross)} without netting)" if gross > 2 * abs(net) else "")


def _given_parameters(results: Sequence[Result]) -> str:
    """The largest risks to them, with the steps of a parameter added up."""
    given = [result for result in results if any(warning["code"] == "no_vega" for warning in result["warnings"])]
    risk = _netted(
        (f"{result['model']['type']} {_without_steps(name)}", amount)
        for result in given
        for name, amount in result["model_risk"].items()
    )
    largest_first = sorted(risk, key=lambda name: -round(abs(risk[name]), 2))[:_MOST_PARAMETERS]
    return ", ".join(f"{_money(risk[name])} to {name}" for name in largest_first)


def _without_steps(parameter: str) -> str:
    """`factors/0/volatility_steps/2027-06-15` is `factors/0/volatility_steps`."""
    return parameter.rstrip("/-0123456789") if parameter.rpartition("/")[2][0].isdigit() else parameter


def _money(amount: float) -> str:
    return f"{amount:,.0f}" if abs(amount) >= 100 else f"{amount + 0.0:.3g}"
