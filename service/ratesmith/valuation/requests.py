"""The schemas of pricing and calibration requests, assembled from the registered products, models and methods."""

from typing import TYPE_CHECKING, Annotated, Any, ClassVar, Literal, Self

from pydantic import Field, GetCoreSchemaHandler, GetPydanticSchema, create_model, model_validator
from pydantic_core.core_schema import CoreSchema, literal_schema

from ratesmith.engines.base import Method
from ratesmith.engines.registry import METHODS
from ratesmith.market.snapshot import Snapshot
from ratesmith.models import MODELS
from ratesmith.models.base import ModelSpec
from ratesmith.products import PRODUCTS
from ratesmith.products.base import Product
from ratesmith.products.swaps import SWAP_EXAMPLE
from ratesmith.schema import (
    Date,
    Flag,
    Label,
    Name,
    Schema,
    added_field,
    example,
    of_form,
    refuse,
    require_one,
    required_unless,
    union_of,
)

MAX_TRADES, MAX_TAGS = 100_000, 50

Digest = Annotated[str, of_form(r"^[0-9a-f]{32}$", "a version or an id: the 32 characters from an earlier reply")]
Detail = Literal["trade", "total", "summary"]
DEMO_MARKET = {"name": "demo", "date": "2026-06-15"}


def _measure_names(source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
    # Measures value trades, and so import this module. Their table is read when the schema is first built.
    from ratesmith.valuation.measures.table import MEASURES

    return literal_schema([measure.name for measure in MEASURES])


MeasureName = Annotated[str, GetPydanticSchema(_measure_names)]


class MarketRef(Schema):
    """A stored market by its name, or an inline one by its date and snapshot."""

    model_config = example(DEMO_MARKET)

    name: Name | None = None
    """Of a stored market."""
    date: Date | None = None
    """The market date. By default a stored market's latest, or that of its `version`."""
    version: Digest | None = None
    """Of a stored market. By default the latest."""
    snapshot: Snapshot | None = None
    """The quotes of an inline market, which is not stored."""

    @model_validator(mode="after")
    def _stored_or_inline(self) -> Self:
        if (self.name is None) == (self.snapshot is None) or (self.snapshot and self.version):
            raise refuse("invalid_request", "give a stored market's name, and perhaps its version; or a snapshot")
        if self.snapshot and self.date is None:
            raise refuse("invalid_request", "an inline snapshot needs its date", "/date")
        return self


class PortfolioRef(Schema):
    """A stored portfolio."""

    model_config = example({"name": "demo"})

    name: Name
    """As in `PUT /v1/portfolios/{name}`."""
    version: Digest | None = None
    """By default the latest."""


class CalibrationRef(Schema):
    """A result of `/v1/calibrations`. On any other market its parameters are held, so there is no vega."""

    model_config = example({"type": "calibration", "id": "9c1f0a7be2d34c58a1b6e0f47d923c85"})

    type: Literal["calibration"]
    id: Digest
    """From the reply to the calibration."""


class EstimationRef(Schema):
    """A result of `/v1/estimations`, with its last date's states. Its parameters are held, so there is no vega."""

    model_config = example({"type": "estimation", "id": "9c1f0a7be2d34c58a1b6e0f47d923c85"})

    type: Literal["estimation"]
    id: Digest
    """From the reply to the estimation."""
    curve: Literal["market", "own"] = "market"
    """The market's discount curve, or the one that the filtered states imply."""


Earlier = CalibrationRef | EstimationRef

if TYPE_CHECKING:
    AnyModel = ModelSpec
    ModelChoice = ModelSpec | Earlier
    MethodChoice = Method
else:
    AnyModel = union_of(MODELS)
    ModelChoice = union_of((*MODELS, CalibrationRef, EstimationRef))
    MethodChoice = union_of(METHODS)


class Choices(Schema):
    model: ModelChoice | None = None
    """A trade's own comes before the request's. By default `market` where it can price, and else `hull_white`."""
    method: MethodChoice | None = None
    """A trade's own comes before the request's. By default a closed form where there is one."""


class Tagged(Schema):
    tags: dict[Label, Label] | None = added_field(max_length=MAX_TAGS)
    """Your own labels, such as a desk or a counterparty, for `group_by`. They never move a price."""


if TYPE_CHECKING:

    class Trade(Product, Choices, Tagged): ...

else:
    # Products know no model, so the two meet only here. These classes have no source to search for docstrings.
    Trade = union_of(
        create_model(
            product.__name__,
            __base__=(Tagged, Choices, product),
            __doc__=product.__doc__,
            __module__=__name__,
            __cls_kwargs__={"use_attribute_docstrings": False},
        )
        for product in PRODUCTS
    )


class OnMarket(Schema):
    market: MarketRef
    """The market to work on."""
    estimate_missing_fixings: Flag = False
    """Lets yesterday's overnight fixing, if it is not yet published, repeat the one before, with a warning."""


if TYPE_CHECKING:
    Trades = list[Trade]  # `dispatch.books` has put in a portfolio's before any is read
else:
    Trades = Annotated[list[Trade], Field(fail_fast=True)] | None


class OnBook(Schema):
    """A request whose subclass declares `trades`, for which a stored portfolio may stand."""

    most_trades: ClassVar[int] = MAX_TRADES

    portfolio: PortfolioRef | None = added_field()
    """In place of `trades`."""

    @model_validator(mode="after")
    def _has_one_book(self) -> Self:
        require_one(self, "trades", "portfolio")
        return self


class Grouping(Schema):
    group_by: Label | None = added_field()
    """A tag. The reply's `groups` then have totals for each of its values, and under "" for trades without it."""


class BookRequest(OnBook, Choices, OnMarket):
    trades: Trades = required_unless("portfolio", min_length=1, max_length=MAX_TRADES)
    """Of any types. Each currency has its own totals. They are required, unless `portfolio` is given."""

    def priced(self, **more: Any) -> "PriceRequest":
        return PriceRequest.model_construct(**{name: getattr(self, name) for name in BookRequest.model_fields}, **more)


class PriceRequest(Grouping, BookRequest):
    """Trades to price on one market."""

    model_config = example(
        {
            "market": DEMO_MARKET,
            "trades": [{"id": "b1", "type": "swaption", "exercise": {"style": "bermudan"}, "underlying": SWAP_EXAMPLE}],
            "measures": ["delta", "vega"],
        }
    )

    measures: list[MeasureName] = Field(default=[], max_length=12)
    """What to compute besides each trade's value."""
    detail: Detail = "trade"
    """`total` gives risk for each currency's book only, which is faster. `summary` also leaves out the trades."""
    on_error: Literal["fail", "skip"] = "fail"
    """With `skip`, a trade that cannot be priced carries an `error` and is left out of the totals."""
    gamma_quotes: list[Label] | None = Field(default=None, min_length=1, max_length=2000)
    """With `gamma`: the curve quotes that its matrix is of, in which `*` matches anything. By default all of them."""

    @model_validator(mode="after")
    def _gamma_is_asked_for(self) -> Self:
        if self.gamma_quotes and "gamma" not in self.measures:
            raise refuse("invalid_request", "gamma_quotes needs the measure gamma")
        return self


class CalibrationRequest(OnMarket):
    """A model to fit: to `calibrate_to`, else to the trade's own options, else to all swaptions at the money."""

    model_config = example(
        {"market": DEMO_MARKET, "model": {"type": "hull_white", "calibrate_to": ["EUR-EURIBOR-6M/swaption/*x5Y"]}}
    )

    model: AnyModel
    """Any that has `calibrate_to`."""
    trade: Trade | None = None
    """A swaption, whose co-terminals are fitted; or a cap, whose caplets are."""
