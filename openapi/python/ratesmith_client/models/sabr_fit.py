from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeVar

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of

T = TypeVar("T", bound="SabrFit")


@_attrs_define(repr=False)
class SabrFit:
    """The SABR parameters of one quoted smile.

    Attributes:
        index (str): The floating rate of the underlying.
        expiry (str): As quoted.
        tenor (str): As quoted.
        forward (float): The forward swap rate.
        alpha (float): Solved so that the vol at the money is exact.
        beta (float): Held.
        rho (float): Fitted.
        nu (float): Fitted.
        shift (float): Held.
        rms_error (float): Root mean square of the residuals away from the money, as a normal vol.
    """

    index: str
    expiry: str
    tenor: str
    forward: float
    alpha: float
    beta: float
    rho: float
    nu: float
    shift: float
    rms_error: float

    def to_dict(self) -> dict[str, Any]:
        index = self.index

        expiry = self.expiry

        tenor = self.tenor

        forward = self.forward

        alpha = self.alpha

        beta = self.beta

        rho = self.rho

        nu = self.nu

        shift = self.shift

        rms_error = self.rms_error

        field_dict: dict[str, Any] = {}

        field_dict.update(
            {
                "index": index,
                "expiry": expiry,
                "tenor": tenor,
                "forward": forward,
                "alpha": alpha,
                "beta": beta,
                "rho": rho,
                "nu": nu,
                "shift": shift,
                "rms_error": rms_error,
            }
        )

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        index = d.pop("index")

        expiry = d.pop("expiry")

        tenor = d.pop("tenor")

        forward = d.pop("forward")

        alpha = d.pop("alpha")

        beta = d.pop("beta")

        rho = d.pop("rho")

        nu = d.pop("nu")

        shift = d.pop("shift")

        rms_error = d.pop("rms_error")

        sabr_fit = cls(
            index=index,
            expiry=expiry,
            tenor=tenor,
            forward=forward,
            alpha=alpha,
            beta=beta,
            rho=rho,
            nu=nu,
            shift=shift,
            rms_error=rms_error,
        )

        return sabr_fit

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
