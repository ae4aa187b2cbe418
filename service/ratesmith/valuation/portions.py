"""Joins the portions of a valuation into its reply. Workers each make some, and so does each group of trades."""

import itertools
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from ratesmith.valuation import totals
from ratesmith.valuation.leg_report import DistinctConventions
from ratesmith.valuation.measures.table import measures_named
from ratesmith.warning_log import Notice

# Like a reply, with `totals.Sums` for its totals and groups, and the `places` of its trades in the whole request.
Portion = dict[str, Any]


def as_group(portion: Portion, group: str | None) -> Portion:
    if group is None:
        return portion
    for trade in portion["trades"]:
        trade["group"] = group
    return portion | {"groups": {group: portion["totals"]}}


def joined(portions: Sequence[Portion]) -> Portion:
    placed = [(place, trade, one) for one in portions for place, trade in zip(one["places"], one["trades"])]
    placed.sort(key=lambda entry: entry[0])
    conventions, renumbered = DistinctConventions(), dict[tuple[int, ...], list[int]]()
    for _, trade, one in placed:
        if own := trade.get("conventions"):
            if (places := renumbered.get(key := (id(one), *own))) is None:
                places = renumbered[key] = [conventions.place_of(one["conventions"][place]) for place in own]
            trade["conventions"] = places
    sums: totals.Sums = {}
    warnings: list[Notice] = []
    for one in portions:
        totals.add(sums, {name: one[name] for name in ("totals", "groups") if name in one})
        warnings += [warning for warning in one["warnings"] if warning not in warnings]
    trades, places = [trade for _, trade, _ in placed], [place for place, _, _ in placed]
    listed = {"trades": trades, "places": places, "totals": {}, "conventions": conventions.listed}
    return {"market": portions[0]["market"], **listed, "warnings": warnings, **sums}


def warnings_of_trades(results: Iterable[Mapping[str, Any]]) -> list[Notice]:
    """One for each code, with its first trade, for a reply that does not list each trade's own."""
    found: dict[str, list[str]] = {}
    for result in results:
        for warning in result["warnings"]:
            found.setdefault(warning["code"], []).append(f"trade {result['id']}: {warning['detail']}")
    return [
        Notice(code=code, detail=details[0] + f" (and {len(details) - 1:,} more of this kind)" * (len(details) > 1))
        for code, details in found.items()
    ]


def _totals(by_currency: Mapping[str, totals.Sums], names: Sequence[str]) -> dict[str, Any]:
    measures = measures_named(names)
    for measure, sums in itertools.product(measures, by_currency.values()):
        if measure.finish_total is not None:
            measure.finish_total(sums)
    bucketed = [measure.name for measure in measures if measure.is_bucketed]
    return {currency: totals.finished(sums, bucketed) for currency, sums in by_currency.items()}


def finished(whole: Portion, measures: Sequence[str], detail: str) -> Any:
    reply = {name: value for name, value in whole.items() if name != "places"}
    for trade in whole["trades"]:
        if "error" in trade:
            groups = [whole["groups"][trade["group"]]] if "group" in trade else []
            for holder in (whole["totals"], *groups):
                holder.setdefault(trade["currency"], {}).setdefault("excluded", []).append(trade["id"])
    reply["totals"] = _totals(whole["totals"], measures)
    if "groups" in whole:
        reply["groups"] = {group: _totals(own, measures) for group, own in sorted(whole["groups"].items())}
    if detail == "summary":
        reply |= {"trades": [], "conventions": [], "warnings": whole["warnings"] + warnings_of_trades(whole["trades"])}
    return reply
