from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeVar, cast

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of

if TYPE_CHECKING:
    from ..models.index_definition import IndexDefinition
    from ..models.pricer import Pricer


T = TypeVar("T", bound="ConventionsReply")


@_attrs_define(repr=False)
class ConventionsReply:
    """The built-in conventions and pricers.

    Attributes:
        indices (list[IndexDefinition]): In the form that a snapshot defines its own.
        calendars (list[str]): Names that can be joined with `+`.
        pricing (list[Pricer]): Every supported combination.
    """

    indices: list[IndexDefinition]
    calendars: list[str]
    pricing: list[Pricer]

    def to_dict(self) -> dict[str, Any]:
        indices = []
        for indices_item_data in self.indices:
            indices_item = indices_item_data.to_dict()
            indices.append(indices_item)

        calendars = self.calendars

        pricing = []
        for pricing_item_data in self.pricing:
            pricing_item = pricing_item_data.to_dict()
            pricing.append(pricing_item)

        field_dict: dict[str, Any] = {}

        field_dict.update({"indices": indices, "calendars": calendars, "pricing": pricing})

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.index_definition import IndexDefinition
        from ..models.pricer import Pricer

        d = dict(src_dict)
        indices = []
        _indices = d.pop("indices")
        for indices_item_data in _indices:
            indices_item = IndexDefinition.from_dict(indices_item_data)

            indices.append(indices_item)

        calendars = cast(list[str], d.pop("calendars"))

        pricing = []
        _pricing = d.pop("pricing")
        for pricing_item_data in _pricing:
            pricing_item = Pricer.from_dict(pricing_item_data)

            pricing.append(pricing_item)

        conventions_reply = cls(indices=indices, calendars=calendars, pricing=pricing)

        return conventions_reply

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
