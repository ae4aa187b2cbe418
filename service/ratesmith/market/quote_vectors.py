"""Quotes as the inputs of the tape, and the report of how well each is fitted."""

from collections.abc import Sequence
from typing import Literal, NotRequired

from typing_extensions import TypedDict

from ratesmith.arrays import Floats, floats
from ratesmith.autodiff.tape import Shared
from ratesmith.market.snapshot import CapVols, SpreadVols, SwaptionVols
from ratesmith.schema import reply
from ratesmith.warning_log import Notice

BASIS_POINT = 1e-4
VOL_UNITS = {"normal": BASIS_POINT, "lognormal": 0.01}


class QuoteVector(Shared):
    """Quotes as rates or vols. Risk is the derivative times `unit`, reported under `measure`."""

    __slots__ = ("ids", "measure", "unit")

    def __init__(self, ids: Sequence[str], values: Floats, measure: Literal["delta", "vega"], unit: float) -> None:
        super().__init__(values)
        self.ids, self.measure, self.unit = ids, measure, unit


VolSection = SwaptionVols | CapVols | SpreadVols


def vol_ids(section: VolSection) -> list[str]:
    return [quote.id_on(section.index) for quote in section.quotes]


def vol_vector(section: VolSection, ids: Sequence[str]) -> QuoteVector:
    return QuoteVector(ids, floats([quote.value for quote in section.quotes]), "vega", VOL_UNITS[section.unit])


@reply
class QuoteFit(TypedDict):
    """How the built market gives back one quote."""

    id: str
    """The quote's id."""
    value: float
    """As quoted."""
    fitted: NotRequired[float]
    """What the built market implies, in the quote's own unit. Absent if the quote was left out."""
    residual: NotRequired[float]
    """`fitted` less `value`."""


def quote_fits(ids: Sequence[str], values: Floats, fitted: Floats) -> list[QuoteFit]:
    """NaN in `fitted` marks a quote that was left out."""
    return [
        {"id": name, "value": value, "fitted": fit, "residual": fit - value}
        if fit == fit
        else {"id": name, "value": value}
        for name, value, fit in zip(ids, values.tolist(), fitted.tolist())
    ]


def not_converged(what: str) -> Notice:
    return Notice(code="not_converged", detail=f"the fit of {what} stopped short of a minimum, so its risk is inexact")


def some(ids: Sequence[str]) -> str:
    """A list of quote ids that stays short enough for a message."""
    return ", ".join(ids[:4]) + (f" and {len(ids) - 4} more" if len(ids) > 4 else "")
