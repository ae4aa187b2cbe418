from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of

if TYPE_CHECKING:
    from ..models.estimator_settings import EstimatorSettings
    from ..models.market_id import MarketId
    from ..models.surrogate_accuracy import SurrogateAccuracy
    from ..models.surrogate_input import SurrogateInput


T = TypeVar("T", bound="SurrogateSummary")


@_attrs_define(repr=False)
class SurrogateSummary:
    """A trained pricer.

    Attributes:
        id (str): The same request on the same market gives the same id.
        market (MarketId): One version of a market.
        currency (str): Of every amount.
        estimator (EstimatorSettings): How a value is learned.
        inputs (list[SurrogateInput]): In the order that `predict` takes them.
        accuracy (SurrogateAccuracy): Against a separate simulation from each test state. Amounts are root mean squares.
    """

    id: str
    market: MarketId
    currency: str
    estimator: EstimatorSettings
    inputs: list[SurrogateInput]
    accuracy: SurrogateAccuracy

    def to_dict(self) -> dict[str, Any]:
        id = self.id

        market = self.market.to_dict()

        currency = self.currency

        estimator = self.estimator.to_dict()

        inputs = []
        for inputs_item_data in self.inputs:
            inputs_item = inputs_item_data.to_dict()
            inputs.append(inputs_item)

        accuracy = self.accuracy.to_dict()

        field_dict: dict[str, Any] = {}

        field_dict.update(
            {
                "id": id,
                "market": market,
                "currency": currency,
                "estimator": estimator,
                "inputs": inputs,
                "accuracy": accuracy,
            }
        )

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.estimator_settings import EstimatorSettings
        from ..models.market_id import MarketId
        from ..models.surrogate_accuracy import SurrogateAccuracy
        from ..models.surrogate_input import SurrogateInput

        d = dict(src_dict)
        id = d.pop("id")

        market = MarketId.from_dict(d.pop("market"))

        currency = d.pop("currency")

        estimator = EstimatorSettings.from_dict(d.pop("estimator"))

        inputs = []
        _inputs = d.pop("inputs")
        for inputs_item_data in _inputs:
            inputs_item = SurrogateInput.from_dict(inputs_item_data)

            inputs.append(inputs_item)

        accuracy = SurrogateAccuracy.from_dict(d.pop("accuracy"))

        surrogate_summary = cls(
            id=id, market=market, currency=currency, estimator=estimator, inputs=inputs, accuracy=accuracy
        )

        return surrogate_summary

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
