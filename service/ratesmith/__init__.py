"""Prices and risk for interest-rate derivatives.

The names in `__all__` are the whole public Python interface. Every module below is internal and may change.
"""

from collections.abc import Mapping
from typing import Any

import orjson

from ratesmith.errors import RatesmithError

__all__ = ["RatesmithError", "price"]


def price(request: Mapping[str, Any]) -> dict[str, Any]:
    """`POST /v1/price` without a server. The request's market must be inline: `{"date", "snapshot"}`."""
    from ratesmith.valuation.pricing import price_inline  # loads JAX, which takes a second

    return orjson.loads(orjson.dumps(price_inline(request)))  # the reply shares parts with caches
