from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeVar

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of

T = TypeVar("T", bound="ExerciseProbability")


@_attrs_define(repr=False)
class ExerciseProbability:
    """The chance that exercise happens on one date.

    Attributes:
        date (str): The exercise date.
        probability (float): On a grid, under the forward measure of the last payment, or of its own date if the model
            is not Gaussian.
            In a simulation, under the bank account's measure (a market model's rolls once in each of its periods); or with
            the terminal `numeraire`, under the forward measure of the trade's own last payment.
    """

    date: str
    probability: float

    def to_dict(self) -> dict[str, Any]:
        date = self.date

        probability = self.probability

        field_dict: dict[str, Any] = {}

        field_dict.update({"date": date, "probability": probability})

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        date = d.pop("date")

        probability = d.pop("probability")

        exercise_probability = cls(date=date, probability=probability)

        return exercise_probability

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
