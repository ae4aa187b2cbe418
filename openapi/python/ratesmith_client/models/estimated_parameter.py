from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeVar

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of

T = TypeVar("T", bound="EstimatedParameter")


@_attrs_define(repr=False)
class EstimatedParameter:
    """One parameter that was estimated.

    Attributes:
        name (str): Such as `factors/0/gamma`.
        value (float): At the highest likelihood found.
        std_error (float): By White's sandwich, which allows for noise that is not Gaussian.
    """

    name: str
    value: float
    std_error: float

    def to_dict(self) -> dict[str, Any]:
        name = self.name

        value = self.value

        std_error = self.std_error

        field_dict: dict[str, Any] = {}

        field_dict.update({"name": name, "value": value, "std_error": std_error})

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        name = d.pop("name")

        value = d.pop("value")

        std_error = d.pop("std_error")

        estimated_parameter = cls(name=name, value=value, std_error=std_error)

        return estimated_parameter

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
