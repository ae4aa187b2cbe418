from __future__ import annotations

from collections.abc import Iterator, Mapping, MutableMapping
from typing import TYPE_CHECKING, Any, TypeVar

from attrs import define as _attrs_define
from attrs import field as _attrs_field

if TYPE_CHECKING:
    from ..models.pnl_by_currency import PnlByCurrency


T = TypeVar("T", bound="PnlReplyGroups")


@_attrs_define
class PnlReplyGroups(MutableMapping[str, "PnlByCurrency"]):
    """With `group_by`: by the tag's latest value, and then by currency."""

    additional_properties: dict[str, PnlByCurrency] = _attrs_field(factory=dict)

    def to_dict(self) -> dict[str, Any]:

        field_dict: dict[str, Any] = {}
        for prop_name, prop in self.additional_properties.items():
            field_dict[prop_name] = prop.to_dict()

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.pnl_by_currency import PnlByCurrency

        d = dict(src_dict)
        pnl_reply_groups = cls()

        additional_properties = {}
        for prop_name, prop_dict in d.items():
            additional_property = PnlByCurrency.from_dict(prop_dict)

            additional_properties[prop_name] = additional_property

        pnl_reply_groups.additional_properties = additional_properties
        return pnl_reply_groups

    @property
    def additional_keys(self) -> list[str]:
        return list(self.additional_properties.keys())

    def __getitem__(self, key: str) -> PnlByCurrency:
        return self.additional_properties[key]

    def __setitem__(self, key: str, value: PnlByCurrency) -> None:
        self.additional_properties[key] = value

    def __delitem__(self, key: str) -> None:
        del self.additional_properties[key]

    def __contains__(self, key: object) -> bool:
        return key in self.additional_properties

    def __iter__(self) -> Iterator[str]:
        return iter(self.additional_properties)

    def __len__(self) -> int:
        return len(self.additional_properties)
