"""The schemas of pricing and calibration requests, assembled from the registered products, models and methods."""

from typing import TYPE_CHECKING, Annotated, Any, Literal, Self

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
from ratesmith.schema import Date, Flag, Label, Name, Schema, example, refuse, union_of

MAX_TRADES = 100_000

Digest = Annotated[str, Field(pattern=r"^[0-9a-f]{32}$")]
DEMO_MARKET = {"name": "demo", "date": "2026-06-15"}


def _measure_names(source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
    # Measures value trades, and so import this module. Their table is read when the schema is first built.
    from ratesmith.valuation.measures.table import MEASURES

    return literal_schema([measure.name for measure in MEASURES])


MeasureName = Annotated[str, GetPydanticSchema(_measure_names)]


class MarketRef(Schema):
    """A stored market by its name and date, or an inline one by its date and snapshot."""

    model_config = example(DEMO_MARKET)

    name: Name | None = None
    """Of a stored market."""
    date: Date
    """The market date."""
    version: Digest | None = None
    """Of a stored market. By default the latest."""
    snapshot: Snapshot | None = None
    """The quotes of an inline market, which is not stored."""

    @model_validator(mode="after")
    def _stored_or_inline(self) -> Self:
        if (self.name is None) == (self.snapshot is None) or (self.snapshot and self.version):
            raise refuse("invalid_request", "give a stored market's name, and perhaps its version; or a snapshot")
        return self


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


if TYPE_CHECKING:

    class Trade(Product, Choices): ...

else:
    # Products know no model, so the two meet only here. These classes have no source to search for docstrings.
    Trade = union_of(
        create_model(
            product.__name__,
            __base__=(Choices, product),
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


class BookRequest(Choices, OnMarket):
    trades: list[Trade] = Field(min_length=1, max_length=MAX_TRADES, fail_fast=True)
    """Of any types. Each currency has its own totals."""

    def priced(self, **more: Any) -> "PriceRequest":
        return PriceRequest.model_construct(**{name: getattr(self, name) for name in BookRequest.model_fields}, **more)


class PriceRequest(BookRequest):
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
    detail: Literal["trade", "total"] = "trade"
    """`total` gives risk for each currency's book only, which is faster."""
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
