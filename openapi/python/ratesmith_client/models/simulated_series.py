from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeVar, cast

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset
from ..unions import read_union, write_union

if TYPE_CHECKING:
    from ..models.bond_price import BondPrice
    from ..models.short_rate import ShortRate
    from ..models.simulated_point import SimulatedPoint
    from ..models.swap_rate import SwapRate


T = TypeVar("T", bound="SimulatedSeries")


@_attrs_define(repr=False)
class SimulatedSeries:
    """One observable.

    Attributes:
        observable (BondPrice | ShortRate | SwapRate): As asked for.
        points (list[SimulatedPoint]): In the order of the request's dates.
        paths (list[list[float]] | Unset): A row per path and a column per date. Rows of the same place belong together
            across observables.
    """

    observable: BondPrice | ShortRate | SwapRate
    points: list[SimulatedPoint]
    paths: list[list[float]] | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        observable = write_union(self.observable)

        points = []
        for points_item_data in self.points:
            points_item = points_item_data.to_dict()
            points.append(points_item)

        paths: list[list[float]] | Unset = UNSET
        if not isinstance(self.paths, Unset):
            paths = []
            for paths_item_data in self.paths:
                paths_item = paths_item_data

                paths.append(paths_item)

        field_dict: dict[str, Any] = {}

        field_dict.update({"observable": observable, "points": points})
        if paths is not UNSET:
            field_dict["paths"] = paths

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.bond_price import BondPrice
        from ..models.short_rate import ShortRate
        from ..models.simulated_point import SimulatedPoint
        from ..models.swap_rate import SwapRate

        d = dict(src_dict)
        observable = read_union(d.pop("observable"), ShortRate, BondPrice, SwapRate)

        points = []
        _points = d.pop("points")
        for points_item_data in _points:
            points_item = SimulatedPoint.from_dict(points_item_data)

            points.append(points_item)

        _paths = d.pop("paths", UNSET)
        paths: list[list[float]] | Unset = UNSET
        if _paths is not UNSET:
            paths = []
            for paths_item_data in _paths:
                paths_item = cast(list[float], paths_item_data)

                paths.append(paths_item)

        simulated_series = cls(observable=observable, points=points, paths=paths)

        return simulated_series

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
