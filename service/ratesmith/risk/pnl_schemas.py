"""The schemas of a portfolio's P&L between two dates."""

from typing import Literal, NotRequired

from typing_extensions import TypedDict

from ratesmith.market.readouts import MarketId
from ratesmith.schema import example, reply
from ratesmith.valuation.replies import PortfolioId
from ratesmith.valuation.requests import (
    DEMO_MARKET,
    Choices,
    Detail,
    Grouping,
    MarketRef,
    OnMarket,
    PortfolioRef,
)
from ratesmith.warning_log import Notice


class PnlRequest(Grouping, Choices, OnMarket):
    """A stored portfolio, from one stored date to the date of `market`."""

    model_config = example({"market": DEMO_MARKET, "portfolio": {"name": "demo"}, "group_by": "desk"})

    portfolio: PortfolioRef
    """Without a version, as it was held on the market's date."""
    from_market: MarketRef | None = None
    """By default the stored date before the market's. It may also be an earlier version of the same date."""
    from_portfolio: PortfolioRef | None = None
    """By default `portfolio`, and without a version as it was held on that first date."""
    detail: Detail = "trade"
    """`summary` leaves out the trades."""


@reply
class Pnl(TypedDict):
    """A P&L, which is `pv` less `from_pv` plus `cash`. It is also the sum of the six causes."""

    from_pv: float
    """The value on the first date."""
    pv: float
    """The value on the last date."""
    cash: float
    """Received after the first date and up to the last, less what was paid."""
    pnl: float
    """The whole."""
    carry: float
    """From the days that passed with the first date's quotes held, with the cash that those foretold."""
    rates: float
    """From the moves of the curves' quotes, and from fixings."""
    vols: float
    """From the moves of the vols' quotes, after those of the rates."""
    new_trades: float
    """The value of the trades that were added, with any cash that they have paid."""
    removed_trades: float
    """Less the value on the last date of the trades that were taken out."""
    rest: float
    """As from quotes or conventions that only one market has, or from an exercise that a model would not make."""


@reply
class TradePnl(Pnl):
    """One trade's P&L."""

    id: str
    """The trade's."""
    currency: str
    """Of every amount."""
    status: Literal["held", "new", "removed", "amended"]
    """An amended trade counts as removed in its old terms, and as new in its new ones. One that came and went
    in between is `removed`."""


@reply
class PnlReply(TypedDict):
    """A portfolio's P&L."""

    market: MarketId
    """Of the last date."""
    from_market: MarketId
    """Of the first date."""
    portfolio: NotRequired[PortfolioId]
    """The version on the last date. Absent if none was booked by then."""
    from_portfolio: NotRequired[PortfolioId]
    """The same on the first date."""
    totals: dict[str, Pnl]
    """By currency."""
    groups: NotRequired[dict[str, dict[str, Pnl]]]
    """With `group_by`: by the tag's latest value, and then by currency."""
    trades: list[TradePnl]
    """Those of the first date, and then the new ones."""
    warnings: list[Notice]
    """About the trades on the last date, and what is assumed of the days in between."""
