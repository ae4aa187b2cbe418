"""Rights with one exercise date, in closed form.

Prices: European swaptions from a smile, as annuity x the option on the swap rate; and European swaptions and bond
options under the Gaussian model, by Jamshidian's decomposition.
Limits: the notional is level. From a smile, fees and rate steps become one level strike, a mid-curve option takes a
standard swaption's vol, and par-yield settlement is the market's formula; each gives a warning.
Tests: `tests/engines/test_options.py::test_random_europeans` and `tests/models/gaussian/test_dynamics.py`, against
QuantLib.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ratesmith.arrays import Ints, floats, ints
from ratesmith.autodiff.tape import Tracked, constant
from ratesmith.cashflows.swap_rates import SwapOptions, Swaps
from ratesmith.conventions.dates import Tenor
from ratesmith.engines.base import Analytic, Figures, ImpliedVol, Priced
from ratesmith.engines.cashflows import Flows
from ratesmith.errors import RatesmithError
from ratesmith.formulas.black_bachelier import Options, Vols, bachelier_time_value, implied_normal_vol, intrinsic_value
from ratesmith.market.view import CurveView
from ratesmith.models.gaussian.dynamics import Gaussian
from ratesmith.models.smile.basic import SmileModel
from ratesmith.products.parts import ExerciseRight
from ratesmith.products.parts.exercise_right import live_dates
from ratesmith.products.underlyings import ExerciseUnderlyings, underlyings

# Quoted swaps start two days after their expiry. Much more than that makes a mid-curve option.
_LONGEST_USUAL_NOTICE = 40


def live_underlyings(
    parts: Sequence[ExerciseRight], view: CurveView, per_year: int | None = None
) -> ExerciseUnderlyings:
    return underlyings(parts, [live_dates(part, view.today, per_year) for part in parts], view)


def priced_rights(
    parts: Sequence[ExerciseRight], rows: ExerciseUnderlyings, value: Tracked, figures: list[Figures]
) -> Priced:
    """`value` is each right's to its holder. One with no date left is marked as expired."""
    for number in set(range(len(parts))) - set(rows.right.tolist()):
        figures[number] = Figures(expired=True)
    return Priced(value * floats([part.position for part in parts]), figures, underlying=[Flows(rows.swaps.values)])


def values_alone(parts: Sequence[ExerciseRight], rows: ExerciseUnderlyings, value: Tracked, right: Ints) -> Priced:
    """On a stack of markets, from values to the holders of these rights."""
    position = rows.scenarios.repeated(floats([part.position for part in parts]))
    return Priced(value.sum_by(right, len(position)) * position, figures=[])


def european_results(
    parts: Sequence[ExerciseRight], rows: ExerciseUnderlyings, value: Tracked, by_row: Sequence[Figures]
) -> Priced:
    """`value` and `by_row` are of the rights that have their one date left."""
    figures = [Figures() for _ in parts]
    for number, day, own in zip(rows.right.tolist(), rows.days.tolist(), by_row):
        own.expiry = day
        figures[number] = own
    priced = priced_rights(parts, rows, value.sum_by(rows.right, len(parts)), figures)
    priced.exercised_today = set(rows.right[(rows.time == 0) & (value.value > 0)].tolist())
    return priced


def _require_fixed_periods(swaps: Swaps) -> None:
    if (swaps.annuity.value <= 0).any():
        raise RatesmithError("invalid_dates", "the exercise delivers no fixed period, so it has no swap rate")


def _quote_figures(
    parts: Sequence[ExerciseRight], rows: ExerciseUnderlyings, annuity: Tracked, live: Ints, vols: Vols
) -> list[Figures]:
    notional = floats([abs(part.legs[0].notional) for part in parts])[rows.right]
    columns = zip(rows.swaps.forward.value.tolist(), (annuity.value / notional).tolist())
    figures = [Figures(forward=forward, annuity=per_unit) for forward, per_unit in columns]
    for row, vol in zip(live.tolist(), vols.value.value.tolist()):
        if vol == vol:
            figures[row].implied_vol = ImpliedVol(vol, vols.unit, vols.shift)
    return figures


def swaption_options(
    parts: Sequence[ExerciseRight], rows: ExerciseUnderlyings, view: CurveView
) -> tuple[Options, Tracked]:
    """Each swaption as an option on its swap rate, and the annuity that it is paid on."""
    swaps = rows.swaps
    _require_fixed_periods(swaps)
    annuity = swaps.annuity
    if parts[0].kind == "cash_settled_european":
        annuity = _cash_annuity(parts, rows, view)
    return Options(swaps.forward, swaps.strike, rows.time), annuity


def price_from_smile(parts: Sequence[ExerciseRight], model: SmileModel, method: object, view: CurveView) -> Priced:
    rows = live_underlyings(parts, view)
    swaps, live = rows.swaps, (rows.time > 0).nonzero()[0]
    options, annuity = swaption_options(parts, rows, view)
    premium, vols = intrinsic_value(options.forward, options.strike, swaps.sign), Vols(constant([]))
    if len(live):
        vols = model.swaption_vols(
            parts[0].index, options.take(live), constant(swaps.tenor[live]), rows.owner[live], view.warnings
        )
        premium = premium + vols.time_value(options.take(live)).sum_by(live, swaps.count)
    if view.scenarios.is_stack:
        return values_alone(parts, rows, premium * annuity, rows.right)
    irregular = np.array([bool(p.fees or any(leg.rate_steps for leg in p.legs)) for p in parts])[rows.right]
    for mask, detail in (
        (irregular, "fees and changing rates are folded into one level strike"),
        (
            swaps.start > rows.days + _LONGEST_USUAL_NOTICE,
            "the swap starts well after the expiry, but takes a standard swaption's vol",
        ),
    ):
        view.warnings.add_where(mask & (rows.time > 0), rows.owner, "approximation", detail)
    return european_results(parts, rows, premium * annuity, _quote_figures(parts, rows, annuity, live, vols))


def price_gaussian(parts: Sequence[ExerciseRight], model: Gaussian, method: Analytic, view: CurveView) -> Priced:
    rows = live_underlyings(parts, view)
    if method.swaption_formula == "swap_rate" and parts[0].kind == "european":
        value = _by_normal_swap_rate(parts, rows, model, view)
    else:
        value = model.option_value(rows.swaps.bond_terms(view), rows.time, rows.owner)
    if view.scenarios.is_stack:
        return values_alone(parts, rows, value, rows.right)
    return european_results(parts, rows, value, implied_figures(parts, rows, value))


def on_own_payments(rows: ExerciseUnderlyings, options: Options, view: CurveView) -> SwapOptions:
    """The rate is the strike plus the swap's value per unit of annuity.

    For a plain swap that is its swap rate. Fees, spreads and rate steps move unlike a level strike, and so join it.
    """
    swaps = rows.swaps
    plain = swaps.options(options, rows.owner, view)
    terms, width = swaps.bond_terms(view), plain.annuity.value.shape[1]
    payer = terms.weight * swaps.sign[:, None] / swaps.annuity.broadcast(width)
    at_forward = payer + plain.annuity * (options.strike - options.forward).broadcast(width)
    return replace(plain, terms=terms._replace(weight=at_forward))


def _by_normal_swap_rate(
    parts: Sequence[ExerciseRight], rows: ExerciseUnderlyings, model: Gaussian, view: CurveView
) -> Tracked:
    """Watson (2016), lemma 5.4. A swap struck at its forward moves by its annuity times its rate's move."""
    swaps = rows.swaps
    options, annuity = swaption_options(parts, rows, view)
    variance = model.frozen_variance(on_own_payments(rows, options, view).terms, rows.time, rows.owner)
    detail = "the swap rate is taken to be normal, which leaves out the model's skew"
    view.warnings.add_where(rows.time > 0, rows.owner, "approximation", detail)
    time_value = bachelier_time_value(options.forward, options.strike, variance)
    return (intrinsic_value(options.forward, options.strike, swaps.sign) + time_value) * annuity


def implied_figures(
    parts: Sequence[ExerciseRight], rows: ExerciseUnderlyings, value: Tracked, noise: float = 1e-13
) -> list[Figures]:
    """The forward and the normal vol that stand for a model's prices of European swaptions.

    A time value under `noise` is numerical error, and says nothing about the vol.
    """
    swaps = rows.swaps
    if parts[0].kind in ("bond_option", "basket"):
        return [Figures() for _ in rows.right]
    options, live = Options(swaps.forward, swaps.strike, rows.time), (rows.time > 0).nonzero()[0]
    time_value = (value / swaps.annuity - intrinsic_value(swaps.forward, swaps.strike, swaps.sign))[live]
    vols = implied_normal_vol(time_value, options.take(live)).value
    vols = np.where(time_value.value > noise, vols, np.nan)
    figures = _quote_figures(parts, rows, swaps.annuity, live, Vols(constant(vols)))
    return [own if annuity > 0 else Figures() for own, annuity in zip(figures, swaps.annuity.value.tolist())]


def _cash_annuity(parts: Sequence[ExerciseRight], rows: ExerciseUnderlyings, view: CurveView) -> Tracked:
    """The fixed accruals discounted to the swap's start at its forward rate, and from there on the curve."""
    swaps = rows.swaps
    period = floats([(part.legs[0].rule.schedule.frequency or Tenor(12)).years for part in parts])[rows.place]
    curves, dates = ints([part.legs[0].discount.code for part in parts]), slice(None, None, view.scenarios.count)
    owner = rows.owner[dates] // view.scenarios.count
    to_start = view.scenarios.rows(view.log_discounts(curves[rows.place[dates]], swaps.start[dates], owner))
    detail = "the market's formula for par-yield settlement is used, which is not free of arbitrage"
    view.warnings.add_where(rows.time > 0, rows.owner, "approximation", detail)
    return swaps.cash_annuity(swaps.forward, period, to_start)
