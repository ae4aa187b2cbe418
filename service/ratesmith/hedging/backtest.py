"""Runs a minimum-variance hedge through time, with the underlying swap, bonds for further factors, and an option.

Everything is over the numeraire, so the account that finances the hedge needs no books of its own.
"""

from typing import Any, NamedTuple

import numpy as np

from ratesmith.arrays import Floats, Ints, ints
from ratesmith.autodiff.tape import concatenate, constant, sweep
from ratesmith.cashflows.coupons import Coupons
from ratesmith.cashflows.legs import Leg, payment
from ratesmith.cashflows.swap_rates import FlatTerms, Swaps
from ratesmith.cashflows.timing import convex_coupons
from ratesmith.engines.simulation.methods import BLOCK
from ratesmith.errors import RatesmithError
from ratesmith.exposure.future_values import FutureValues, ValueRegressor, followed
from ratesmith.exposure.setup import SimulatedPortfolio, options_among
from ratesmith.hedging.exact_deltas import Exact
from ratesmith.hedging.schemas import HedgeReply, HedgeRequest
from ratesmith.interruption import report_progress
from ratesmith.market.market import Market
from ratesmith.market.view import CurveView
from ratesmith.numerics.smoothing import Smoothing
from ratesmith.products.parts import LinearLegs
from ratesmith.products.payoffs.overnight import coupons_when_set
from ratesmith.products.payoffs.script import ObservationRequest, Script, script
from ratesmith.valuation import pricing
from ratesmith.valuation.cost import refuse_above
from ratesmith.valuation.planning import MODEL_ADAPTER, ModelSource

MAX_REBALANCINGS = 2600
_SMOOTHING = Smoothing(stretch=8.0)  # a hedge loses less from a blurred barrier than from noisy deltas
_BOND_YEARS = (2, 10, 5, 20, 1, 30, 7, 15)  # after the last day, for each factor that the underlying leaves open


class Holding(NamedTuple):
    """What is bought on each of `days` and sold on the next: all of `legs` that has not started by then."""

    legs: tuple[Leg, ...]
    days: Ints


@script.register
def _holding(part: Holding, view: CurveView, owner: int) -> Script:
    """The rows are its values when bought, and then when sold."""
    values = Coupons(part.legs, np.full(len(part.legs), owner), view).value(view)
    observations = ObservationRequest(view, owner)
    times, coupons = view.time(part.days), values.coupons
    begins = np.where(coupons.of_kind("payment"), coupons.terms.payment, coupons.terms.start)
    row, coupon = np.nonzero(begins >= part.days[1:, None])
    terms: FlatTerms = Swaps(values, row, coupon, np.ones(len(times) - 1)).terms(view)
    rows = np.append(observations.values(times[:-1], terms), observations.values(times[1:], terms))
    return Script(observations, lambda observed: observed.values[rows])


class PlainLegs(NamedTuple):
    """A plain overnight coupon is two bonds, which stay at risk until it has accrued. One that is lagged or averaged
    is not, and needs `accrues`, which the grid of exact deltas has no room for."""

    cash: LinearLegs
    accrues: bool


@script.register
def _plain_legs(part: PlainLegs, view: CurveView, owner: int) -> Script:
    legs, observations = part.cash.legs, ObservationRequest(view, owner)
    part.cash.warn(view.warnings, owner)
    coupons = Coupons(legs, np.full(len(legs), owner), view)
    values, is_lagged = coupons.value(view), coupons.terms.payment > coupons.rates.end
    is_irregular = coupons.rates.overnight & coupons.projected & (is_lagged | convex_coupons(coupons))
    if is_irregular.any() and not part.accrues:
        detail = "exact deltas misstate the risk of a running overnight coupon that is lagged or averaged"
        view.warnings.add(owner, "approximation", f"{detail}; use an estimator")
    is_accruing = is_irregular & part.accrues

    as_bonds = np.flatnonzero(~is_accruing)
    terms = Swaps(view.with_convexity(values), 0 * as_bonds, as_bonds, np.ones(1)).terms(view)
    times, row = np.unique(np.minimum(terms.start, terms.payment).clip(0), return_inverse=True)
    rows = observations.values(times, terms._replace(row=row))
    if not is_accruing.any():
        return Script(observations, lambda observed: observed.values[rows], times=times)
    accruing = coupons_when_set(values, np.flatnonzero(is_accruing), observations)
    return Script(observations, lambda observed: concatenate([observed.values[rows], accruing(observed)]))


def _days(request: HedgeRequest, portfolio: SimulatedPortfolio) -> Ints:
    today, calendar = portfolio.view.today, portfolio.index.calendar
    scripts = [script(part, portfolio.view, 0) for part in options_among(portfolio.parts)]
    times = np.concatenate([[0.0], *(made.observations.value_times for made in scripts)])
    every = np.arange(today, max(today, *(part.last_fixing for part in portfolio.parts)) + 1)
    last = int(every[portfolio.view.time(every) <= times.max() + 1e-9][-1])
    if last <= today:
        raise RatesmithError("invalid_terms", "the trades hold no option that is still to be decided", "/trades")
    regular = calendar.business_days[calendar.rank[today] : calendar.rank[last] + 1 : request.rebalance_days]
    days = np.unique(np.concatenate([[today, last], regular.clip(today), *(made.days for made in scripts)]))
    if len(days) > MAX_REBALANCINGS:
        detail = f"{len(days):,} rebalancings exceed the limit of {MAX_REBALANCINGS:,}; raise rebalance_days"
        raise RatesmithError("limit_exceeded", detail, "/rebalance_days")
    return ints(days[np.unique(portfolio.view.time(days), return_index=True)[1]])


def _holdings(portfolio: SimulatedPortfolio, days: Ints) -> list[Holding]:
    legs = max(options_among(portfolio.parts), key=lambda part: part.last_fixing).legs
    is_swap = len(legs) > 1 and all(leg.rule.kind in ("fixed", "float") for leg in legs)
    end = max(leg.span.end for leg in legs)
    ends = [end + (end <= days[-1]) * 91, *(int(days[-1]) + 365 * years for years in _BOND_YEARS)]
    bonds = [(payment(day, 1.0, portfolio.discount),) for day in ends[is_swap : portfolio.spec.rate_factors]]
    return [Holding(own, days) for own in [legs] * is_swap + bonds]


def _linear(future_values: FutureValues, first: int, raw: Floats) -> tuple[Floats, Floats]:
    """For each holding: its gain over each period, and its derivative to the raw state at the period's start."""
    gains, adjoints, count = [], [], len(future_values.events) - 1
    for program in future_values.simulation.programs[first:]:
        state = constant(raw)
        values = program.script.payoffs(program.observe(future_values.simulation.model.coordinates(state), Smoothing()))
        gains.append(values.value[count:] - values.value[:count])
        adjoints.append(sweep([(values[:count], np.ones_like(gains[-1]))], 1)[state][future_values.events[:-1]])
    return np.stack(gains, 1), np.stack(adjoints, 1)


def _shocks(future_values: FutureValues, day: int, states: Floats) -> Floats:
    """How the state moves until the next day, for one standard deviation of each noise: (noise, state, path)."""
    simulation, (first, last) = future_values.simulation, future_values.events[day : day + 2]
    shares = simulation.merged_steps(simulation.steps_before[[first, last]])[
        0, simulation.steps_before[first] : simulation.steps_before[last]
    ]

    def end(noise: Floats) -> Floats:
        normals = (shares[:, None] * noise)[..., None].repeat(BLOCK, 2)
        blocks = np.split(states, states.shape[1] // BLOCK, axis=1)
        return np.hstack(
            [future_values.onward(constant(block[None]), first, last, normals).value[0] for block in blocks]
        )

    return np.stack([end(noise / 2) - end(-noise / 2) for noise in np.eye(simulation.model.noises)])


def _least_variance(target: Floats, linear: Floats, option: Floats, regularization: float) -> tuple[Floats, Floats]:
    """The holdings of the linear instruments and of the option, from exposures as (path, noise) and (..., holding).

    The option only hedges what the others leave. Its vega can vanish, so it is never divided by alone.
    """
    gram = linear.transpose(0, 2, 1) @ linear
    gram += (1e-9 * gram + 1e-100) * np.eye(gram.shape[1])
    both = np.stack([target, option], 2)
    ratios = np.linalg.solve(gram, linear.transpose(0, 2, 1) @ both)
    left, vega = (both - linear @ ratios).transpose(2, 0, 1)
    size = (vega**2).sum(1)
    amount = (left * vega).sum(1) / (size + regularization * size.mean() + 1e-6 * (option**2).mean() + 1e-100)
    return ratios[..., 0] - amount[:, None] * ratios[..., 1], amount


def back_test(request: HedgeRequest, market: Market, records: ModelSource, seconds: float) -> HedgeReply:
    portfolio = SimulatedPortfolio(request, market, records, control_variates=False)
    days, own = _days(request, portfolio), len(portfolio.parts)
    parts = [*portfolio.parts, *(portfolio.parts_of(request.vega_hedge, "/vega_hedge") if request.vega_hedge else ())]
    each = request.seconds_per_rebalancing * portfolio.spec.effort.step**0.5
    refuse_above(len(days) * len(parts) * each, seconds, pricing.USE_A_JOB)
    if request.deltas == "exact" and (portfolio.spec.family != "gaussian" or portfolio.spec.rate_factors > 1):
        raise RatesmithError("unsupported_model", "exact deltas need a Gaussian model of one factor", "/deltas")

    terms, accrues = [part.exposure_terms() for part in parts], request.deltas == "estimator"
    scripted = [PlainLegs(one.linear, accrues) if one.linear else followed(one) for one in terms]
    future_values = FutureValues(
        portfolio, scripted, _holdings(portfolio, days), days, request.training_paths + request.paths
    )
    pricers: list[ValueRegressor | Exact]
    if request.deltas == "exact":
        pricers = [Exact(future_values, number) for number in range(len(parts))]
    else:
        raw, outcomes = future_values.training(request.training_paths, _SMOOTHING)
        pricers = [
            ValueRegressor(raw[future_values.events], outcome, request.estimator, request.seed) for outcome in outcomes
        ]
    raw, outcomes = future_values.testing(request.paths)
    gains, adjoints = _linear(future_values, len(parts), raw)

    payoff = np.sum([outcome.payoff for outcome in outcomes[:own]], axis=0)
    hedge, amount, mark = np.zeros((3, len(payoff)))
    for day, states in enumerate(raw[future_values.events]):
        expected = [pricer(day, states, outcome) for pricer, outcome in zip(pricers, outcomes)]
        # The option is marked at what it has paid, plus what it is expected to.
        marks = (one.payoff - one.to_come(day) + mean.to_come for one, mean in zip(outcomes[own:], expected[own:]))
        hedge, mark = hedge + amount * ((now := sum(marks, 0 * mark)) - mark), now
        if day + 1 < len(days):
            shocks = _shocks(future_values, day, states)
            target, option = (
                np.einsum("nsp,sp->pn", shocks, sum((mean.adjoint for mean in group), 0 * states))
                for group in (expected[:own], expected[own:])
            )
            linear = np.einsum("nsp,hsp->pnh", shocks, adjoints[day])
            holdings, amount = _least_variance(target, linear, option, request.regularization)
            hedge = hedge + (holdings.T * gains[day]).sum(0)
        report_progress(day / len(days))

    held = portfolio.as_priced(MODEL_ADAPTER.validate_python(portfolio.calibrated.fields), None)
    pv = pricing.price(held, market, records)["totals"][portfolio.index.currency]["pv"]
    # What a swap in the book still has to pay after the last day is taken at its value then.
    unsettled = sum(one.to_come(-1) - mean.to_come for one, mean in zip(outcomes[:own], expected))
    pnl = payoff - unsettled - pv - hedge
    reply: Any = portfolio.described() | {
        "pv": pv,
        "rebalancings": len(days) - 1,
        "mean": float(pnl.mean()),
        "standard_deviation": float(pnl.std()),
        "unhedged_standard_deviation": float((payoff - unsettled).std()),
        "quantiles": np.quantile(pnl, request.quantiles).tolist(),
        "pnl": pnl.tolist(),
    }
    return reply
