"""What a subscriber to a portfolio's risk asks for, and its valuation whenever a version has changed."""

from typing import Any

from ratesmith.desk import Desk
from ratesmith.dispatch.price import PRICE
from ratesmith.validation import validate
from ratesmith.valuation.replies import PriceReply
from ratesmith.valuation.requests import MarketRef, PortfolioRef, PriceRequest

LOOK_SECONDS = 1.0  # between two looks at the store, for a change whose announcement did not come

Versions = tuple[MarketRef, PortfolioRef]


class Subscription:
    """Those with the same `key` have the same updates."""

    def __init__(self, portfolio: str, market: dict[str, Any], **settings: Any) -> None:
        given = {name: value for name, value in settings.items() if value is not None}
        named = {"portfolio": {"name": portfolio}, "market": market}
        request = validate(PriceRequest, {"detail": "total", **given, **named})
        self._request = request.model_copy(update={"measures": sorted(set(request.measures))})
        self.key = self._request.model_dump_json(exclude_defaults=True)
        self._portfolio = PortfolioRef(name=portfolio)
        self._heads = f"portfolio/{portfolio}", f"market/{request.market.name}/"

    def is_touched_by(self, key: str) -> bool:
        """Whether a change of the store's record under `key` may bring an update."""
        return key == self._heads[0] or key.startswith(self._heads[1])

    def versions(self, desk: Desk) -> Versions:
        """The latest."""
        market, portfolio = desk.markets.open(self._request.market), desk.portfolios.open(self._portfolio)
        return MarketRef(name=market.name, date=market.date, version=market.version), PortfolioRef(**portfolio.id)

    def price(self, versions: Versions, desk: Desk, seconds: float | None = None) -> PriceReply:
        request = self._request.model_copy(update={"market": versions[0], "portfolio": versions[1]})
        return PRICE.run_directly(request, desk, seconds)
