"""What the service knows without a market: indices, calendars, and what prices what."""

from typing import Any

from typing_extensions import TypedDict

from ratesmith.conventions.calendars import HOLIDAYS
from ratesmith.conventions.indices import BUILT_IN, IndexDefinition
from ratesmith.engines import registry
from ratesmith.products import PRODUCTS
from ratesmith.schema import reply, type_of


@reply
class PricingOption(TypedDict):
    """A model and a method that can price a product."""

    product: str
    """The trade's `type`."""
    kind: str
    """What its terms make it. A swaption is `nonstandard_european` if its notional changes or its index is geared."""
    model: str
    """The model's `type`."""
    method: str
    """The method's `type`."""
    default: bool
    """Whether this is used when neither is given."""


@reply
class Catalogue(TypedDict):
    """The built-in conventions and pricers."""

    indices: list[IndexDefinition]
    """In the form that a snapshot defines its own."""
    calendars: list[str]
    """Names that can be joined with `+`."""
    pricing: list[PricingOption]
    """Every supported combination."""


def catalogue() -> Catalogue:
    indices: Any = [index.model_dump(exclude_none=True) for index in BUILT_IN]
    pricing: list[PricingOption] = [
        {"product": type_of(product), "kind": kind, "model": model, "method": method, "default": place == 0}
        for product in PRODUCTS
        for kind in product.kinds
        for place, (model, method) in enumerate(registry.combinations(kind))
    ]
    return {"indices": indices, "calendars": list(HOLIDAYS), "pricing": pricing}
