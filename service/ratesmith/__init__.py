"""Prices and risk for interest-rate derivatives.

The names in `__all__` are the whole public Python interface. Every module below is internal and may change.
"""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import orjson

from ratesmith.errors import RatesmithError
from ratesmith.notebook.session import Session

__all__ = ["Ratesmith", "RatesmithError", "price"]


class Ratesmith(Session):
    """The client's methods, for scripts and notebooks. Without a `url`, they run in this process.

    It then starts with the market and the portfolio `demo`, and keeps what it stores in `data_dir`, or else nowhere.
    """

    def __init__(
        self, url: str | None = None, market: Any = None, key: str | None = None, data_dir: Path | str | None = None
    ) -> None:
        if url is None:
            from ratesmith.in_process import InProcess  # loads JAX

            super().__init__(InProcess(data_dir), market)
        else:
            from ratesmith.notebook.remote import Remote

            super().__init__(Remote(url, key), market)


def price(request: Mapping[str, Any]) -> dict[str, Any]:
    """`POST /v1/price` without a server. The request's market must be inline: `{"date", "snapshot"}`."""
    from ratesmith.valuation.pricing import price_inline  # loads JAX, which takes a second

    return orjson.loads(orjson.dumps(price_inline(request)))  # the reply shares parts with caches
