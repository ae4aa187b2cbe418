"""Swaps as selections of valued coupons: their forward, annuity, and decomposition into bonds."""

from dataclasses import dataclass
from typing import NamedTuple

import jax
import jax.numpy as jnp
import numpy as np

from ratesmith.arrays import Array, Floats, Ints, Mask, bucket, extreme, places
from ratesmith.autodiff.kernels import kernel
from ratesmith.autodiff.ops import weighted_sums
from ratesmith.autodiff.tape import Tracked, concatenate, constant
from ratesmith.cashflows.context import Context
from ratesmith.cashflows.coupons import Values
from ratesmith.conventions.dates import LAST_DAY
from ratesmith.formulas.black_bachelier import Options
from ratesmith.memo import cached_property

TERM_BUCKETS = (64, 256, 1024, 4096)
NARROW_ROW = 32  # a further size, for the kernels that books of Bermudans wait for
_ALL_YEARS = 4096.0  # more than lie between any two dates
_NO_WEIGHTS = constant([])


@kernel()
def _at_par_yield(rate: jax.Array, log_discount: jax.Array, *, period: jax.Array, time: jax.Array) -> jax.Array:
    """D (1 + S p)^(-t / p): a payment discounted to the swap's start at the swap's own rate, and from there by D.

    rate          () or (paths,)  S: the swap rate, as a decimal
    log_discount  ()              log D
    period        ()              p: years between compoundings
    time          ()              t: years of accrual from the start to the payment
    """
    return jnp.exp(log_discount - time / period * jnp.log1p(rate * period))


class BondTerms(NamedTuple):
    """Each swap as a row of terms, padded with zero weights. Times are in years.

    A term is worth `weight` today, and moves like P(t, start) / P(t, end) x P(t, payment) on the discount curve:
    a projection curve keeps a deterministic spread to it. For a known amount the three times are equal.
    """

    weight: Tracked
    start: Floats
    end: Floats
    payment: Floats

    def narrowed(self) -> "BondTerms":
        """Without the padding past `NARROW_ROW`, if that is all that there is."""
        if self.weight.value[:, NARROW_ROW:].any():
            return self
        return BondTerms(self.weight[:, :NARROW_ROW], *(times[:, :NARROW_ROW] for times in self[1:]))


@dataclass
class SwapOptions:
    """Options on swap rates. Per unit of annuity, `terms` is the payer swap at its forward, and `annuity` weighs the
    same terms into the annuity."""

    options: Options
    terms: BondTerms
    annuity: Tracked
    owner: Ints

    @cached_property
    def out_of_the_money(self) -> BondTerms:
        """The swap at the strike, on the side that is worth less than nothing."""
        offset = self.options.strike - self.options.forward
        payer = self.terms.weight - self.annuity * offset.broadcast(self.annuity.value.shape[1])
        return self.terms._replace(weight=payer * np.where(offset.value >= 0, 1.0, -1.0)[:, None])

    def struck(self, rows: Ints, strike: Tracked) -> "SwapOptions":
        """Other options on these rows' swaps."""
        terms = BondTerms(self.terms.weight[rows], *(times[rows] for times in self.terms[1:]))
        return SwapOptions(self.options.take(rows)._replace(strike=strike), terms, self.annuity[rows], self.owner[rows])


class SpreadOptions(NamedTuple):
    """Options on the difference of two swap rates, whose terms share a row. `offset` is the strike less its mean."""

    terms: BondTerms
    annuity: Tracked
    offset: Tracked
    time: Floats
    owner: Ints

    @classmethod
    def of(cls, pairs: SwapOptions, offset: Tracked) -> "SpreadOptions":
        """From swaps that come in pairs, the second of which is taken off."""
        count, (weight, *times) = len(offset), pairs.terms
        signed = (weight * np.resize([1.0, -1.0], 2 * count)[:, None]).reshape(count, -1)
        terms = BondTerms(signed, *(own.reshape(count, -1) for own in times))
        return cls(terms, pairs.annuity.reshape(count, -1) / 2, offset, pairs.options.time[::2], pairs.owner[::2])


class _Merging(NamedTuple):
    """How the terms of the coupons add up to those of the swaps. It depends on dates alone."""

    term: Ints  # that each goes into
    terms: "FlatTerms"  # with no weights


class Swaps:
    """Swap `row[i]` holds coupon `coupon[i]`. `sign` is 1 for each swap that pays fixed, and -1 otherwise.

    On a stack, whatever is by swap has a row for each scenario too, and whatever is by coupon or by term a column.
    """

    def __init__(self, values: Values, row: Ints, coupon: Ints, sign: Floats) -> None:
        self.values, self.row, self.coupon, self._scenarios = values, row, coupon, values.scenarios
        self._swaps, self._side = len(sign), sign[row]
        self.sign = self._scenarios.repeated(sign)
        self.count = len(self.sign)
        coupons = values.coupons
        self.is_fixed = coupons.of_kind("fixed")[coupon]
        self._weight = coupons.weight[coupon]
        self._floating_weight = self._weight * coupons.terms.gearing[coupon]
        self._known_weight = self._weight * coupons.terms.spread[coupon]
        self._annuity_weight = -self._side * self._weight * self.is_fixed
        self._merging: _Merging | None = None
        self._cells: tuple[Ints, Floats] | None = None

    @classmethod
    def by_owner(cls, values: Values, sign: Floats) -> "Swaps":
        return cls(values, values.coupons.owner, np.arange(len(values.coupons)), sign)

    @cached_property
    def _discount(self) -> Tracked:
        return self.values.discount[self.coupon]

    @cached_property
    def _rate(self) -> Tracked:
        return self.values.rate[self.coupon]

    def _total(self, by_coupon: Tracked, weight: Floats) -> Tracked:
        """Each swap's weighted sum, from a figure for every coupon of the table."""
        return self._scenarios.rows(weighted_sums(by_coupon, self.coupon, weight, self.row, self._swaps))

    def _of_swap(self, by_swap: Tracked, swap: Ints) -> Tracked:
        return self._scenarios.columns(by_swap)[swap]

    @cached_property
    def annuity(self) -> Tracked:
        """The value of one unit of fixed rate, on the swap's notional."""
        return self._total(self.values.discount, self._annuity_weight)

    @cached_property
    def forward(self) -> Tracked:
        """The fixed rate that is worth the floating rates, without their spread."""
        return self._total(self.values.discount * self.values.rate, self._floating_weight * self._side) / self.annuity

    @cached_property
    def strike(self) -> Tracked:
        """The level fixed rate that is worth all the known rates and amounts: coupons, spreads and fees."""
        return self._total(self.values.discount, -self._known_weight * self._side) / self.annuity

    def _extreme(self, reducer: np.ufunc, column: Array, chosen: Mask | slice, empty: float) -> Array:
        by_swap = extreme(reducer, column[self.coupon[chosen]], self.row[chosen], self._swaps, empty)
        return self._scenarios.repeated(by_swap)

    @cached_property
    def start(self) -> Ints:
        """The start of the first fixed period, or the last possible day if there is none."""
        return self._extreme(np.minimum, self.values.coupons.terms.start, self.is_fixed, LAST_DAY)

    @cached_property
    def end(self) -> Ints:
        return self._extreme(np.maximum, self.values.coupons.terms.end, self.is_fixed, 0)

    @cached_property
    def last_payment(self) -> Ints:
        return self._extreme(np.maximum, self.values.coupons.terms.payment, slice(None), 0)

    @cached_property
    def tenor(self) -> Floats:
        """The length in years, to the nearest month, at which a vol surface is read."""
        return np.maximum(np.round((self.end - self.start) * 12 / 365.25), 1) / 12

    def cash_annuity(self, rate: Tracked, period: Floats, log_discount: Tracked | None = None) -> Tracked:
        """The annuity of par-yield settlement, D sum_i notional_i accrual_i (1 + S p)^(-t_i / p).

        t_i is the sum of the fixed accruals up to period i.
        rate          (swaps,) or (swaps, paths)  S
        period        (swaps,)                    p: the fixed leg's frequency, in years
        log_discount  (swaps,)                    log D, to the swap's start. Without it, the value is as of that day.
        """
        row, coupon, scenarios = self.row[self.is_fixed], self.coupon[self.is_fixed], self._scenarios
        accrual = self.values.coupons.terms.accrual[coupon]
        accrued = accrual.cumsum()
        _, first, swap = np.unique(row, return_index=True, return_inverse=True)
        elapsed = scenarios.repeated(accrued - (accrued - accrual)[first][swap])
        row = scenarios.numbered(row)
        to_start = 0.0 if log_discount is None else log_discount[row]
        factors = _at_par_yield(rate[row], to_start, period=period[row], time=elapsed)
        weight = scenarios.repeated(np.abs(self._weight[self.is_fixed])).reshape(-1, *[1] * (rate.value.ndim - 1))
        return (factors * weight).sum_by(row, self.count)

    @cached_property
    def _projected(self) -> Mask:
        return self.values.coupons.projected[self.coupon]

    @cached_property
    def _grows(self) -> Mask:
        """Whether each coupon's rate is linear in a growth, as all but an average's are."""
        rates = self.values.coupons.rates
        return self._projected & (rates.compounded | ~rates.overnight)[self.coupon]

    def _coupon_weights(self, strike: Tracked | None) -> Tracked:
        """Those of `coupon_terms`."""
        grows, column = self._grows, self._scenarios.column
        floating = self._floating_weight if strike is None else self._floating_weight * self._side
        # rate = (growth - 1) / basis, so a projected coupon is a term in the growth less a known amount.
        unit = floating / self.values.coupons.rates.basis[self.coupon] * self._projected
        known = self._rate * column(floating * ~grows)
        if strike is None:
            known = known + column(self._known_weight - unit * grows)
        else:
            known = known - column(unit * grows) - self._of_swap(strike, self.row) * column(self._annuity_weight)
        # An average moves by the growth's log. To third order, that is half of the growth less half of its inverse.
        growth = self._discount * (self._rate * column(floating * grows) + column(np.where(grows, unit, unit / 2)))
        weights = [self._discount * known, growth[np.flatnonzero(self._projected)]]
        if len(averaged := np.flatnonzero(self._projected & ~grows)):
            weights.append(-growth[averaged])
        return concatenate(weights)

    def _coupon_times(self, context: Context) -> "FlatTerms":
        """`coupon_terms`, with no weights."""
        terms, rates = self.values.coupons.terms, self.values.coupons.rates
        # An FRA's settlement is worth its coupon paid at the end.
        paid = context.time(np.where(terms.in_advance, terms.end, terms.payment))[self.coupon]
        start, end = context.time(rates.start)[self.coupon], context.time(rates.end)[self.coupon]
        live, averaged = np.flatnonzero(self._projected), np.flatnonzero(self._projected & ~self._grows)
        return FlatTerms(
            np.concatenate([np.arange(len(paid)), live, averaged]),
            _NO_WEIGHTS,
            np.concatenate([paid, start[live], end[averaged]]),
            np.concatenate([paid, end[live], start[averaged]]),
            np.concatenate([paid, paid[live], paid[averaged]]),
        )

    def coupon_terms(self, context: Context, strike: Tracked | None = None) -> "FlatTerms":
        """The swaps as they are; or, given a `strike`, plain payer swaps at that rate on the same periods.

        There is a sum for each coupon: a term's `row` is a place in `self.coupon`.
        """
        return self._coupon_times(context)._replace(weight=self._coupon_weights(strike))

    def _merged(self, context: Context) -> _Merging:
        if self._merging is not None:
            return self._merging
        flows = self._coupon_times(context)
        row, single = self.row[flows.row], flows.end == flows.payment
        start, end, paid = flows.start, *(np.where(single, flows.start, time) for time in (flows.end, flows.payment))
        # Plain bonds of one swap and maturity share a key. Every other term has its own.
        key = np.where(single, (row + 1) * _ALL_YEARS + start, -1 - np.arange(len(row)))
        _, first, term = np.unique(key, return_index=True, return_inverse=True)
        terms = FlatTerms(row[first], _NO_WEIGHTS, start[first], end[first], paid[first])
        if self.values.adjusted is not None:
            terms = terms._replace(adjusted=(self.values.adjusted[self.coupon[flows.row]] & ~single)[first])
        self._merging = _Merging(term, terms)
        return self._merging

    def terms(self, context: Context, strike: Tracked | None = None) -> "FlatTerms":
        """`coupon_terms` by swap, with those of a swap that move like the same bond added up."""
        term, terms = self._merged(context)
        return terms._replace(weight=self._coupon_weights(strike).sum_by(term, len(terms.row)))

    def annuity_terms(self, context: Context) -> "FlatTerms":
        fixed = self.is_fixed.nonzero()[0]
        paid = context.time(self.values.coupons.terms.payment[self.coupon[fixed]])
        return FlatTerms(self.row[fixed], (self._discount * self._annuity_weight)[fixed], paid, paid, paid)

    def _table(self, context: Context) -> tuple[Ints, Floats]:
        """For a row of terms per swap: the cell of each of `coupon_terms`, and the three times in every cell."""
        if self._cells is None:
            term, flat = self._merged(context)
            place = places(flat.row, self._swaps)
            width = bucket(place.max(initial=0) + 1, TERM_BUCKETS, "payment dates of an option's underlying")
            cell = flat.row * width + place
            last = context.time(self.last_payment[:: self._scenarios.count])
            times = np.tile(last.repeat(width), (3, 1))  # padding stays within the swap's life
            times[:, cell] = flat.start, flat.end, flat.payment
            self._cells = cell[term], times.reshape(3, self._swaps, width).repeat(self._scenarios.count, axis=1)
        return self._cells

    def _in_cells(self, weights: Tracked, cell: Ints, width: int) -> Tracked:
        table = weights.sum_by(cell, self._swaps * width)
        if self._scenarios.is_stack:
            table = table.reshape(self._swaps, width, self._scenarios.count).swapaxes(1, 2)
        return table.reshape(self.count, width)

    def bond_terms(self, context: Context, strike: Tracked | None = None) -> BondTerms:
        cell, times = self._table(context)
        return BondTerms(self._in_cells(self._coupon_weights(strike), cell, times.shape[2]), *times)

    def options(self, options: Options, owner: Ints, context: Context) -> SwapOptions:
        (cell, times), annuity = self._table(context), self.annuity.reshape(self.count, 1)
        terms = self.bond_terms(context, self.forward)
        worth = self._discount * self._scenarios.column(self._annuity_weight)
        shares = self._in_cells(worth, cell[: len(worth)], times.shape[2]) / annuity
        return SwapOptions(options, terms._replace(weight=terms.weight / annuity), shares, owner)


class FlatTerms(NamedTuple):
    """`BondTerms` before they are padded into rows for a kernel. `row` says which sum each belongs to.

    The weights of those that are `adjusted` already hold the convexity that the terms gain on a path.
    """

    row: Ints
    weight: Tracked
    start: Floats
    end: Floats
    payment: Floats
    adjusted: Mask | None = None
