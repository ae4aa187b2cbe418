from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeVar

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of

T = TypeVar("T", bound="Pricer")


@_attrs_define(repr=False)
class Pricer:
    """A model and a method that can price a product.

    Attributes:
        product (str): The trade's `type`.
        kind (str): What its terms make it. A swaption is `nonstandard_european` if its notional changes or its index is
            geared.
        model (str): The model's `type`.
        method (str): The method's `type`.
        default (bool): Whether this is used when neither is given.
    """

    product: str
    kind: str
    model: str
    method: str
    default: bool

    def to_dict(self) -> dict[str, Any]:
        product = self.product

        kind = self.kind

        model = self.model

        method = self.method

        default = self.default

        field_dict: dict[str, Any] = {}

        field_dict.update({"product": product, "kind": kind, "model": model, "method": method, "default": default})

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        product = d.pop("product")

        kind = d.pop("kind")

        model = d.pop("model")

        method = d.pop("method")

        default = d.pop("default")

        pricer = cls(product=product, kind=kind, model=model, method=method, default=default)

        return pricer

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
