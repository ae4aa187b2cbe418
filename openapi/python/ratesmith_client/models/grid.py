from __future__ import annotations

from collections.abc import Mapping
from typing import Any, Literal, TypeVar, cast

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

T = TypeVar("T", bound="Grid")


@_attrs_define(repr=False)
class Grid:
    """Backward induction from one exercise date to the next, on a grid of the model's state.

    Attributes:
        type_ (Literal['grid']):  Default: 'grid'.
        nodes (int | Unset): Rounded up to 65, 129, 257 or 513. By default enough to resolve the shortest step, up to
            257, which structured
            coupons always take. Only Gaussian models use this. A second factor gets half as many. Its default also doubles,
            up
            to 257, until the price is within 1e-5 of notional of that on half the nodes; any that is not has a warning.
        exercises_per_year (int | Unset): How finely American exercise is sampled. By default weekly, thinned to about
            500 dates in all.

            Two factors take at most 600 dates, or 150 on 513 nodes.
    """

    type_: Literal["grid"] = "grid"
    nodes: int | Unset = UNSET
    exercises_per_year: int | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        type_ = self.type_

        nodes = self.nodes

        exercises_per_year = self.exercises_per_year

        field_dict: dict[str, Any] = {}

        field_dict.update({"type": type_})
        if nodes is not UNSET:
            field_dict["nodes"] = nodes
        if exercises_per_year is not UNSET:
            field_dict["exercises_per_year"] = exercises_per_year

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        type_ = cast(Literal["grid"], d.pop("type"))
        if type_ != "grid":
            raise ValueError(f"type must match const 'grid', got '{type_}'")

        nodes = d.pop("nodes", UNSET)

        exercises_per_year = d.pop("exercises_per_year", UNSET)

        grid = cls(type_=type_, nodes=nodes, exercises_per_year=exercises_per_year)

        return grid

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
