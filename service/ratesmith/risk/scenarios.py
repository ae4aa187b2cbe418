"""P&L under shifts of the quotes, or on another market."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import Annotated, Any, Literal, NamedTuple, NotRequired

import numpy as np
from pydantic import Field
from typing_extensions import TypedDict

from ratesmith.arrays import ints
from ratesmith.calibration.quoted import matching
from ratesmith.conventions.spelling import by_own_ids
from ratesmith.errors import RatesmithError, TooLargeError
from ratesmith.interruption import checkpoint
from ratesmith.market.market import Market
from ratesmith.market.readouts import MarketId, identify
from ratesmith.market.stack import Shifts
from ratesmith.products.swaps import SWAP_EXAMPLE
from ratesmith.risk.explain import Explainer, PnlExplanation
from ratesmith.risk.revaluation import Revaluer, curve_quotes
from ratesmith.schema import USUAL_SPREAD, Label, Rate, Schema, example, reply
from ratesmith.valuation.cost import refuse_above
from ratesmith.valuation.groups import by_group, check_tag
from ratesmith.valuation.planning import ModelSource
from ratesmith.valuation.pricing import USE_A_JOB
from ratesmith.valuation.replies import OfBook
from ratesmith.valuation.requests import DEMO_MARKET, BookRequest, Detail, Grouping, MarketRef
from ratesmith.warning_log import Notice

MAX_SCENARIOS = 20_000


class _Named(Schema):
    name: Label | None = None
    """Names it in the reply. By default its place in the list."""


class _OfQuotes(_Named):
    shift: Rate
    """Added to each quote's rate, or to its vol: 0.0001 is a basis point. A future's price falls by as much."""
    quotes: list[Label] | None = Field(default=None, min_length=1, max_length=2000)
    """Ids, in which `*` matches anything. By default every curve quote, but no basis spread if parallel."""


class ParallelShift(_OfQuotes):
    """One scenario, in which the quotes move together."""

    model_config = example({"type": "parallel", "shift": 0.001, "quotes": ["*/swaption/*"]})

    type: Literal["parallel"]


class BucketedShifts(_OfQuotes):
    """A scenario for each quote, named by its id."""

    model_config = example({"type": "bucketed", "shift": 0.0001, "quotes": ["EUR-EURIBOR-6M/swap/*"]})

    type: Literal["bucketed"]


class CustomShift(_Named):
    """One scenario, with its own shift for each quote."""

    model_config = example({"type": "custom", "shifts": {"EUR-EURIBOR-6M/swap/2Y": -0.001}})

    type: Literal["custom"]
    shifts: dict[Label, Rate] = Field(max_length=20_000)
    """By quote id."""


class MarketScenario(_Named):
    """The move to another market, of the same date or a later one. Its P&L is explained by today's risk."""

    model_config = example({"type": "market", "market": DEMO_MARKET})

    type: Literal["market"]
    market: MarketRef
    """It needs the fixings in between. An option that is exercised on the way is what it delivered."""


class ScenarioRequest(Grouping, BookRequest):
    """Trades to value again under each scenario, with curves, vols and models all fitted again."""

    model_config = example(
        {
            "market": DEMO_MARKET,
            "trades": [{"type": "swap", **SWAP_EXAMPLE}],
            "scenarios": [{"type": "parallel", "name": "up 100", "shift": 0.01}],
        }
    )

    scenarios: list[
        Annotated[ParallelShift | BucketedShifts | CustomShift | MarketScenario, Field(discriminator="type")]
    ] = Field(min_length=1, max_length=MAX_SCENARIOS)
    """At most 20,000, once those by bucket are counted singly."""
    detail: Detail = "total"
    """`trade` adds each trade's P&L."""


@reply
class ScenarioResult(TypedDict):
    """One scenario."""

    name: str
    """As given; or its place in the list, or its quote's id."""
    pnl: dict[str, float]
    """By currency: the value in the scenario, and any cash paid on the way, less the value now."""
    trade_pnl: NotRequired[list[float]]
    """The same for each trade, in the order of the request."""
    explained: NotRequired[dict[str, PnlExplanation]]
    """For another market, by currency."""
    groups: NotRequired[dict[str, dict[str, float]]]
    """With `group_by`: `pnl` by the tag's value, and then by currency."""


@reply
class ScenarioReply(OfBook):
    """P&L by scenario."""

    market: MarketId
    """The version that was shifted."""
    pv: dict[str, float]
    """By currency, before any shift."""
    scenarios: list[ScenarioResult]
    """In the order of the request."""
    warnings: list[Notice]
    """About the values before any shift, and what is assumed on the way to another market."""


class Scenario(NamedTuple):
    name: str
    moves: dict[str, float] | MarketRef
    place: int = 0  # in the request, for another market


def expanded(request: ScenarioRequest, market: Market) -> list[Scenario]:
    quotes, found = market.places, []
    usual = {"parallel": market.snapshot.outright_quotes(), "bucketed": set(curve_quotes(market))}
    for place, one in enumerate(request.scenarios):
        name = one.name or str(place)
        try:
            if isinstance(one, MarketScenario):
                found.append(Scenario(name, one.market, place))
            elif isinstance(one, CustomShift):
                shifts = dict(by_own_ids(one.shifts, quotes))
                if unknown := [quote for quote in shifts if quote not in quotes]:
                    raise RatesmithError("unknown_quote", f"the market has no quote {min(unknown)}")
                found.append(Scenario(name, shifts))
            else:
                chosen = matching(one.quotes, list(quotes), "quotes") if one.quotes else usual[one.type]
                moves = {quote: one.shift for quote in quotes if quote in chosen}
                singly = (Scenario(f"{one.name}/{q}" if one.name else q, {q: one.shift}) for q in moves)
                found += singly if isinstance(one, BucketedShifts) else [Scenario(name, moves)]
            if len(found) > MAX_SCENARIOS:
                raise TooLargeError("too_large", f"the limit is {MAX_SCENARIOS:,} scenarios")
        except RatesmithError as error:
            raise error.within(f"/scenarios/{place}") from None
    return found


def _columns(moves: Sequence[dict[str, float]]) -> Shifts:
    shifts: Shifts = {}
    for place, own in enumerate(moves):
        for quote, size in own.items():
            if quote not in shifts:
                shifts[quote] = np.zeros(len(moves))
            shifts[quote][place] = size
    return shifts


def run_scenarios(
    request: ScenarioRequest,
    open_market: Callable[[MarketRef, str], Market],
    records: ModelSource,
    seconds: float,
    share: slice = slice(None),
) -> ScenarioReply:
    market = open_market(request.market, "/market")
    book, scenarios = Revaluer(request.priced(), market, records), expanded(request, market)[share]
    shifted = [one for one in scenarios if isinstance(one.moves, dict)]
    moves: Any = [one.moves for one in shifted]
    shifts = _columns(moves)
    largest = max((np.abs(shifts[name]).max() for name in curve_quotes(market) if name in shifts), default=0)
    warnings = list(book.warnings)
    if largest > USUAL_SPREAD:
        detail = f"a shift of {largest:g} is read as {largest:.0%}; shifts are decimals"
        warnings.append(Notice(code="implausible_rate", detail=detail))
    refuse_above(book.seconds(len(shifted)), seconds, USE_A_JOB)
    # A row of sums is a currency within a group.
    check_tag(request.trades, request.group_by)
    groups = by_group(request.trades, request.group_by) if request.group_by else {"": range(len(book.ids))}
    keys = {number: (group, book.currencies[number]) for group, numbers in groups.items() for number in numbers}
    rows = {key: row for row, key in enumerate(sorted(set(keys.values())))}
    row, by_trade = ints([rows[keys[number]] for number in range(len(book.ids))]), request.detail == "trade"
    columns = iter(book.pnl(shifts, [one.name for one in shifted], None if by_trade else row).T)

    def summed(by_row: Any) -> dict[str, Any]:
        totals, within = dict.fromkeys(sorted({currency for _, currency in rows}), 0.0), defaultdict[str, Any](dict)
        for (group, currency), amount in zip(rows, by_row.tolist()):
            totals[currency] += amount
            within[group][currency] = amount
        return {"pnl": totals, "groups": dict(within)} if request.group_by else {"pnl": totals}

    explainer = Explainer(request, book, market, records, len(scenarios) - len(shifted), seconds)
    results = []
    for name, move, place in scenarios:
        more: Any = {}
        if isinstance(move, dict):
            pnl = next(columns)
            totals = summed(np.bincount(row, pnl) if by_trade else pnl)
        else:
            checkpoint()
            pnl, more["explained"], assumed = explainer.explain(open_market(move, f"/scenarios/{place}/market"))
            warnings += [warning for warning in assumed if warning not in warnings]
            totals = summed(np.bincount(row, pnl))
        more |= {"trade_pnl": pnl.tolist()} if by_trade else {}
        results.append({"name": name} | totals | more)
    return {
        "market": identify(market),
        "pv": summed(np.bincount(row, book.base))["pnl"],
        "scenarios": results,
        "warnings": warnings,
    }
