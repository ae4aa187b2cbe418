from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

if TYPE_CHECKING:
    from ..models.curve_point import CurvePoint
    from ..models.market_id import MarketId
    from ..models.notice import Notice
    from ..models.number_map import NumberMap


T = TypeVar("T", bound="CurveReadout")


@_attrs_define(repr=False)
class CurveReadout:
    """A curve at its nodes, or at the dates asked for.

    Attributes:
        market (MarketId): One version of a market.
        index (str): The curve's index.
        interpolation (str): How the curve runs between its nodes.
        points (list[CurvePoint]): In the order asked for.
        warnings (list[Notice]): Extrapolation.
        parameters (NumberMap | Unset):
    """

    market: MarketId
    index: str
    interpolation: str
    points: list[CurvePoint]
    warnings: list[Notice]
    parameters: NumberMap | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        market = self.market.to_dict()

        index = self.index

        interpolation = self.interpolation

        points = []
        for points_item_data in self.points:
            points_item = points_item_data.to_dict()
            points.append(points_item)

        warnings = []
        for warnings_item_data in self.warnings:
            warnings_item = warnings_item_data.to_dict()
            warnings.append(warnings_item)

        parameters: dict[str, Any] | Unset = UNSET
        if not isinstance(self.parameters, Unset):
            parameters = self.parameters.to_dict()

        field_dict: dict[str, Any] = {}

        field_dict.update(
            {"market": market, "index": index, "interpolation": interpolation, "points": points, "warnings": warnings}
        )
        if parameters is not UNSET:
            field_dict["parameters"] = parameters

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.curve_point import CurvePoint
        from ..models.market_id import MarketId
        from ..models.notice import Notice
        from ..models.number_map import NumberMap

        d = dict(src_dict)
        market = MarketId.from_dict(d.pop("market"))

        index = d.pop("index")

        interpolation = d.pop("interpolation")

        points = []
        _points = d.pop("points")
        for points_item_data in _points:
            points_item = CurvePoint.from_dict(points_item_data)

            points.append(points_item)

        warnings = []
        _warnings = d.pop("warnings")
        for warnings_item_data in _warnings:
            warnings_item = Notice.from_dict(warnings_item_data)

            warnings.append(warnings_item)

        _parameters = d.pop("parameters", UNSET)
        parameters: NumberMap | Unset
        if isinstance(_parameters, Unset):
            parameters = UNSET
        else:
            parameters = NumberMap.from_dict(_parameters)

        curve_readout = cls(
            market=market,
            index=index,
            interpolation=interpolation,
            points=points,
            warnings=warnings,
            parameters=parameters,
        )

        return curve_readout

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
