from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of

if TYPE_CHECKING:
    from ..models.vol_convention import VolConvention
    from ..models.vol_point import VolPoint


T = TypeVar("T", bound="VolConversionRequest")


@_attrs_define(repr=False)
class VolConversionRequest:
    """Vols to restate so that they give the same prices.

    Attributes:
        source (VolConvention): A way to quote vols.
        target (VolConvention): A way to quote vols.
        options (list[VolPoint]): The options.
    """

    source: VolConvention
    target: VolConvention
    options: list[VolPoint]

    def to_dict(self) -> dict[str, Any]:
        source = self.source.to_dict()

        target = self.target.to_dict()

        options = []
        for options_item_data in self.options:
            options_item = options_item_data.to_dict()
            options.append(options_item)

        field_dict: dict[str, Any] = {}

        field_dict.update({"source": source, "target": target, "options": options})

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.vol_convention import VolConvention
        from ..models.vol_point import VolPoint

        d = dict(src_dict)
        source = VolConvention.from_dict(d.pop("source"))

        target = VolConvention.from_dict(d.pop("target"))

        options = []
        _options = d.pop("options")
        for options_item_data in _options:
            options_item = VolPoint.from_dict(options_item_data)

            options.append(options_item)

        vol_conversion_request = cls(source=source, target=target, options=options)

        return vol_conversion_request

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
