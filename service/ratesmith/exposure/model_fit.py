"""Chooses what a book's one model is fitted to, so that it has a vol for as long as the book is followed."""

from dataclasses import replace
from datetime import date

from ratesmith.calibration.fitting import CalibratedModel, CalibrationPlan, calibrated_model
from ratesmith.calibration.quoted import quoted_index
from ratesmith.conventions.dates import day_number, iso
from ratesmith.conventions.indices import Index
from ratesmith.market.market import Market
from ratesmith.models.base import ModelSpec
from ratesmith.products.callable_bonds import into_swap
from ratesmith.products.exercise import boundaries
from ratesmith.products.parts import ExerciseDate
from ratesmith.warning_log import Notice

# How far past its last expiry a fit is trusted, in days: a yearly period, with its notice and holidays.
_REACH = 380


def last_expiry(calibrated: CalibratedModel) -> int | None:
    """Of the options that the model was fitted to, if there are any."""
    expiries = (date.fromisoformat(one["expiry"]) for one in calibrated.instruments if "market_vol" in one)
    return max(map(day_number, expiries), default=None)


def to_quotes(spec: ModelSpec, index: Index, market: Market, estimate_fixings: bool) -> CalibrationPlan:
    """A fit to the swaptions of the index or of its currency. Failing both, to its caps."""
    name = quoted_index(index, market)
    has_only_caps = not market.quotes("swaption_vols", name) and market.quotes("cap_vols", name)
    if has_only_caps and spec.fits_vols and not spec.chosen_quotes:
        spec = spec.model_copy(update={"calibrate_to": list(market.cap_surface(name).ids)})
    return CalibrationPlan(spec, index=name, estimate_fixings=estimate_fixings)


def reaching(plan: CalibrationPlan, horizon: int, market: Market) -> CalibrationPlan:
    """If a trade's options end long before the horizon, adds the swaptions into what is left of it after them.

    Those are what the exposure to the remaining swap is worth.
    """
    last = last_expiry(calibrated_model(plan, market)[0])
    if plan.part is None or last is None or horizon <= last + _REACH:
        return plan
    terms = plan.part.exposure_terms()
    if (right := into_swap(terms.call) if terms.call else terms.right) is None:
        return plan
    calendar, spot_lag = right.index.calendar, right.index.terms.spot_lag
    edges = boundaries(right.legs[0])  # a plain European itself keeps only the two ends
    first = min((start for start in edges if start >= right.dates[-1].delivery), default=0)
    starts = [start for start in edges[:-1] if start > first]
    notices = [min(int(calendar.advance(start, -spot_lag)), start) for start in starts]
    later = [ExerciseDate(day, day, start) for day, start in zip(notices, starts) if day > last]
    return replace(plan, part=right._replace(dates=(*right.dates, *later), boundaries=edges)) if later else plan


def extrapolation(calibrated: CalibratedModel, horizon: int) -> list[Notice]:
    last = last_expiry(calibrated)
    if last is None or horizon <= last + _REACH:
        return []
    detail = f"the model was fitted to expiries up to {iso(last)} only, and runs to {iso(horizon)}; see calibrate_to"
    return [Notice(code="model_extrapolated", detail=detail)]
