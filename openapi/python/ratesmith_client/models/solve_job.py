from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Literal, TypeVar, cast

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of

if TYPE_CHECKING:
    from ..models.solve_request import SolveRequest


T = TypeVar("T", bound="SolveJob")


@_attrs_define(repr=False)
class SolveJob:
    """`POST /v1/solve` in the background.

    Attributes:
        type_ (Literal['solve']):  Default: 'solve'.
        request (SolveRequest): Trades of one currency, with one number to find.
    """

    request: SolveRequest
    type_: Literal["solve"] = "solve"

    def to_dict(self) -> dict[str, Any]:
        type_ = self.type_

        request = self.request.to_dict()

        field_dict: dict[str, Any] = {}

        field_dict.update({"type": type_, "request": request})

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.solve_request import SolveRequest

        d = dict(src_dict)
        type_ = cast(Literal["solve"], d.pop("type"))
        if type_ != "solve":
            raise ValueError(f"type must match const 'solve', got '{type_}'")

        request = SolveRequest.from_dict(d.pop("request"))

        solve_job = cls(type_=type_, request=request)

        return solve_job

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
