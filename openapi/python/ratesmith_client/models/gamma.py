from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of

if TYPE_CHECKING:
    from ..models.gamma_cross import GammaCross


T = TypeVar("T", bound="Gamma")


@_attrs_define(repr=False)
class Gamma:
    """Second derivatives to the curves' quotes, times one basis point squared.

    Attributes:
        parallel (float): For a move of all rates together: the sum of the whole matrix, without the basis spreads.
        cross (GammaCross): The symmetric matrix by quote id.
    """

    parallel: float
    cross: GammaCross

    def to_dict(self) -> dict[str, Any]:
        parallel = self.parallel

        cross = self.cross.to_dict()

        field_dict: dict[str, Any] = {}

        field_dict.update({"parallel": parallel, "cross": cross})

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.gamma_cross import GammaCross

        d = dict(src_dict)
        parallel = d.pop("parallel")

        cross = GammaCross.from_dict(d.pop("cross"))

        gamma = cls(parallel=parallel, cross=cross)

        return gamma

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
