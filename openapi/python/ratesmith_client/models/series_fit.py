from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeVar

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of

T = TypeVar("T", bound="SeriesFit")


@_attrs_define(repr=False)
class SeriesFit:
    """How the filtered states price one series. An error is the model's value less the observed one.

    Attributes:
        name (str): As given, or its expiry and tenor.
        observations (int): The dates on which it has a value.
        mean_error (float): Over those dates.
        rms_error (float): The root mean square.
        fitted (list[float | None]): On each date. A vol is null on a date that has no vols.
    """

    name: str
    observations: int
    mean_error: float
    rms_error: float
    fitted: list[float | None]

    def to_dict(self) -> dict[str, Any]:
        name = self.name

        observations = self.observations

        mean_error = self.mean_error

        rms_error = self.rms_error

        fitted = []
        for fitted_item_data in self.fitted:
            fitted_item = fitted_item_data

            fitted.append(fitted_item)

        field_dict: dict[str, Any] = {}

        field_dict.update(
            {
                "name": name,
                "observations": observations,
                "mean_error": mean_error,
                "rms_error": rms_error,
                "fitted": fitted,
            }
        )

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        name = d.pop("name")

        observations = d.pop("observations")

        mean_error = d.pop("mean_error")

        rms_error = d.pop("rms_error")

        fitted = []
        _fitted = d.pop("fitted")
        for fitted_item_data in _fitted:
            fitted_item = fitted_item_data

            fitted.append(fitted_item)

        series_fit = cls(
            name=name, observations=observations, mean_error=mean_error, rms_error=rms_error, fitted=fitted
        )

        return series_fit

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
