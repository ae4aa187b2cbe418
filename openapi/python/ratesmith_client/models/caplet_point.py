from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeVar

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of

T = TypeVar("T", bound="CapletPoint")


@_attrs_define(repr=False)
class CapletPoint:
    """The vol that caplets share between two quoted tenors.

    Attributes:
        tenor (str): The quoted cap that ends with these caplets.
        end (str): The end of the last of them.
        strike (float): The cap rate.
        vol (float): In the read-out's `caplet_unit`.
    """

    tenor: str
    end: str
    strike: float
    vol: float

    def to_dict(self) -> dict[str, Any]:
        tenor = self.tenor

        end = self.end

        strike = self.strike

        vol = self.vol

        field_dict: dict[str, Any] = {}

        field_dict.update({"tenor": tenor, "end": end, "strike": strike, "vol": vol})

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        tenor = d.pop("tenor")

        end = d.pop("end")

        strike = d.pop("strike")

        vol = d.pop("vol")

        caplet_point = cls(tenor=tenor, end=end, strike=strike, vol=vol)

        return caplet_point

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
