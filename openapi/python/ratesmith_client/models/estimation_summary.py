from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of

if TYPE_CHECKING:
    from ..models.trolle_schwartz import TrolleSchwartz


T = TypeVar("T", bound="EstimationSummary")


@_attrs_define(repr=False)
class EstimationSummary:
    """An estimation, without its series.

    Attributes:
        id (str): For `{"type": "estimation", "id": ...}` as a model. The same request gives the same id.
        first_date (str): Of the history.
        last_date (str): Of the history.
        log_likelihood (float): Gaussian, of all the observations.
        model (TrolleSchwartz): A Heath-Jarrow-Morton model with humped vols and unspanned stochastic volatility.

            What a factor leaves out is calibrated, by default to the smiles of 1, 2, 5 and 10 years in expiry and tenor.
    """

    id: str
    first_date: str
    last_date: str
    log_likelihood: float
    model: TrolleSchwartz

    def to_dict(self) -> dict[str, Any]:
        id = self.id

        first_date = self.first_date

        last_date = self.last_date

        log_likelihood = self.log_likelihood

        model = self.model.to_dict()

        field_dict: dict[str, Any] = {}

        field_dict.update(
            {
                "id": id,
                "first_date": first_date,
                "last_date": last_date,
                "log_likelihood": log_likelihood,
                "model": model,
            }
        )

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.trolle_schwartz import TrolleSchwartz

        d = dict(src_dict)
        id = d.pop("id")

        first_date = d.pop("first_date")

        last_date = d.pop("last_date")

        log_likelihood = d.pop("log_likelihood")

        model = TrolleSchwartz.from_dict(d.pop("model"))

        estimation_summary = cls(
            id=id, first_date=first_date, last_date=last_date, log_likelihood=log_likelihood, model=model
        )

        return estimation_summary

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
