"""Caplet vols, stripped from flat cap vols so that every quoted cap reprices.

At each strike, the caplets between two quoted tenors share one vol. It gives them the value by which the longer
cap exceeds the shorter, so all of them can be solved side by side. Vols are linear between caplet dates and between
strikes, and flat outside.
"""

from typing import NamedTuple

import numpy as np

from ratesmith.arrays import Floats, Ints, Mask, expand, floats, ints
from ratesmith.autodiff.tape import Shared, Tracked, constant, share
from ratesmith.cashflows.caplets import Caplets, variance_time
from ratesmith.cashflows.coupons import Coupons
from ratesmith.cashflows.legs import Leg, LegRule, standard_rules, standard_span
from ratesmith.cashflows.windows import Windows
from ratesmith.conventions.dates import Tenor, iso, parse_tenor
from ratesmith.errors import RatesmithError
from ratesmith.formulas.black_bachelier import UNDERFLOW, Options, Strips, Vols, butterflies, intrinsic_value
from ratesmith.market.curves import Curves
from ratesmith.market.quote_vectors import QuoteFit, quote_fits, some
from ratesmith.market.snapshot import CapVols
from ratesmith.market.solutions import solve_once
from ratesmith.market.vols.surface import Surface
from ratesmith.memo import Memo
from ratesmith.numerics.linear_interpolation import Axis
from ratesmith.warning_log import Notice, WarningLog

QUARTER = Tenor(months=3)


def cap_rule(floating: LegRule) -> LegRule:
    """Caps follow the swap's floating leg, but are quarterly on an overnight rate."""
    assert floating.rate is not None
    return floating.but(schedule=floating.schedule._replace(frequency=floating.rate.index.tenor or QUARTER))


class _Stripped(NamedTuple):
    """By quote: the vol of the caplets that it adds, and whether there is none, with a column for each scenario."""

    vols: Shared
    failed: Mask


class _Ladder(NamedTuple):
    """The caplets of the longest cap, which hold those of all the others."""

    time: Floats
    windows: Windows
    basis: Floats
    end: Ints
    forwards: Shared
    annuities: Shared


class CapSurface(Surface):
    def __init__(self, spec: CapVols, curves: Curves) -> None:
        super().__init__(spec, curves)
        self.spec, index = spec, self.index
        self.strike = floats([quote.strike for quote in spec.quotes])
        self._rule, self._skipped = cap_rule(standard_rules(index)[1]), int(index.tenor is not None)
        self.size = ints([self._caplet_count(place) for place in range(len(spec.quotes))])
        self.strikes, column = np.unique(self.strike, return_inverse=True)
        self._strike_axis = Axis(self.strikes)

        order = np.lexsort((self.size, column))
        follows = column[order][1:] == column[order][:-1]
        self._previous = np.full(len(order), -1)
        self._previous[order[1:][follows]] = order[:-1][follows]
        self._first = np.where(self._previous < 0, 0, self.size[self._previous])
        if (twins := self._first == self.size).any():
            place = twins.argmax()
            detail = f"{self.ids[self._previous[place]]} and {self.ids[place]} are one cap; remove one"
            raise RatesmithError("duplicate_node", detail, f"/quotes/{place}")
        # The quote that sets the vol of each caplet at each strike.
        self._source = np.zeros((len(self.strikes), self.size.max()), dtype=np.int64)
        for quote in order:
            self._source[column[quote], self._first[quote] :] = quote
        self._coupons: Memo[Coupons] = Memo(1)  # of the ladder

    def _forget(self) -> None:
        self._valued: Memo[_Ladder] = Memo(1)
        self._memo: Memo[_Stripped] = Memo(1)

    def _caplet_count(self, place: int) -> int:
        tenor, period = parse_tenor(self.spec.quotes[place].tenor), self.index.tenor or QUARTER
        count, rest = divmod(tenor.months, period.months) if period.months else divmod(tenor.weeks, period.weeks)
        if rest or count <= self._skipped:
            detail = f"{self.ids[place]} must cover whole periods of {period}, and at least {self._skipped + 1}"
            raise RatesmithError("invalid_terms", detail, f"/quotes/{place}/tenor")
        return count - self._skipped

    def _longest_cap(self) -> Coupons:
        index, view = self.index, self.curves.view()
        longest = self.spec.quotes[int(self.size.argmax())].tenor
        span = standard_span(index, index.spot(view.today), longest)
        rule = self._rule.but(schedule=self._rule.schedule._replace(stub="short_back"))
        leg = Leg(rule, span, self.curves.discount_index(index.currency).curve, 1.0, gearing=1.0)
        coupons = Coupons([leg._replace(from_day=(span.start + 1) * self._skipped)], ints([0]), view)
        coupons.owner = np.arange(len(coupons))
        return coupons

    def _value_ladder(self) -> _Ladder:
        coupons, view = self._coupons.get(0, self._longest_cap), self.curves.view()
        values = coupons.value(view)
        time = variance_time(values, coupons.owner, view)
        annuity = values.discount * view.scenarios.column(coupons.weight)
        return _Ladder(
            time, coupons.windows(view), coupons.rates.basis, coupons.terms.end, share(values.rate), share(annuity)
        )

    @property
    def _ladder(self) -> _Ladder:
        return self._valued.get(0, self._value_ladder)

    def caplets(self, quotes: Ints, owner: Ints, first: Ints | None = None) -> tuple[Caplets, Ints]:
        """The caplets of these quoted caps, from the `first` of each; and the place in `quotes` of each one's cap."""
        options, annuity, rung, cap = self._options(quotes, owner, first)
        return Caplets(options, annuity, self._ladder.windows.take(rung), self._ladder.basis[rung], owner[cap]), cap

    def _options(self, quotes: Ints, owner: Ints, first: Ints | None) -> tuple[Options, Tracked, Ints, Ints]:
        """Those caplets, with each one's annuity, its rung of the ladder, and its cap."""
        first, ladder = 0 * quotes if first is None else first, self._ladder
        cap, place = expand(self.size[quotes] - first)
        rung, who = place + first[cap], owner[cap]
        options = Options(ladder.forwards.take(rung, who), constant(self.strike[quotes][cap]), ladder.time[rung])
        return options, ladder.annuities.take(rung, who), rung, cap

    def _strips(self, quotes: Ints, owner: Ints, first: Ints | None = None) -> Strips:
        options, annuity, _, cap = self._options(quotes, owner, first)
        return Strips(options, annuity, cap, len(quotes))

    def in_unit(self, value: Tracked) -> Vols:
        return Vols(value, self.spec.unit, self.spec.shift)

    def _priceable(self) -> Ints:
        """The quotes whose strike and forwards are above the shift, numbered as `Scenarios` has its rows."""
        count = self.curves.scenarios.count
        if self.spec.unit == "normal":
            return np.arange(len(self.size) * count)
        lowest = np.minimum.accumulate(self._ladder.forwards.value.reshape(-1, count))[self.size - 1]
        return np.flatnonzero(np.minimum(lowest, self.strike[:, None]) + self.spec.shift > 0)

    def _strip(self) -> _Stripped:
        scenarios, priceable = self.curves.scenarios, self._priceable()
        quote = scenarios.repeated(np.arange(len(self.size)))  # of each owner
        count, owner = len(quote), priceable[self._previous[quote[priceable]] >= 0]
        later = quote[owner]

        def value(caps: Ints) -> Tracked:
            return self._strips(caps, owner).time_value(self.in_unit(self.quotes.take(caps, owner)))

        # Time values alone: the intrinsic value is the same at any vol, and would only swamp them.
        target = value(later) - value(self._previous[later])
        strips, flat = self._strips(later, owner, self._first[later]), self.quotes.take(later, owner)
        solution, _ = solve_once(
            self.curves.cache, "caplet", self.spec.index, lambda: strips.solve(target.value, self.in_unit(flat))
        )
        solved = ~np.isnan(solution)
        implied = strips.implied(target, self.in_unit(constant(np.where(solved, solution, flat.value))))
        # The first caps, and those too far from the money to have any value, keep their flat vol.
        keeps_flat, failed = np.ones(count), np.ones(count, dtype=bool)
        keeps_flat[owner[solved]], failed[priceable] = 0, False
        failed[owner] = ~solved & (np.abs(target.value) > UNDERFLOW)
        vols = self.quotes.take(quote, np.arange(count)) * keeps_flat + (implied * solved).sum_by(owner, count)
        return _Stripped(share(scenarios.columns(vols)), failed.reshape(-1, scenarios.count))

    def _failure(self, quote: int) -> str:
        spec, previous = self.spec.quotes[quote], self._previous[quote]
        cause = "its strike or a forward is below the shift"
        if quote * self.curves.scenarios.count in self._priceable():
            cause = f"it does not agree with the shorter cap {self.ids[previous]}"
        return f"no caplet vol reprices {self.ids[quote]} (tenor {spec.tenor}, strike {spec.strike:g}): {cause}"

    def vols(self, caplets: Caplets, warnings: WarningLog) -> Vols:
        stripped, ladder, owner = self._memo.get(0, self._strip), self._ladder, caplets.owner
        quoted, fixing = ladder.windows.fixing, caplets.windows.fixing
        dates = Axis(quoted).around(constant(fixing))
        strikes = self._strike_axis.around(caplets.options.strike)
        detail = f"the strike or the last caplet lies outside the {self.spec.index} cap vols, which are held flat"
        last = np.minimum(*(self.size[self._source[side, -1]] for side in (strikes.below, strikes.above))) - 1
        warnings.add_where(strikes.outside | (fixing > quoted[last] + 0.02), owner, "vol_extrapolated", detail)

        def read(quote: Ints) -> Tracked:
            if (failed := stripped.failed[quote, owner % stripped.failed.shape[1]]).any():
                raise RatesmithError("vol_not_fitted", f"{self._failure(quote[failed][0])}; correct or remove it")
            return stripped.vols.take(quote, owner)

        return self.in_unit(strikes.blend(lambda column: dates.blend(lambda rung: read(self._source[column, rung]))))

    def segments(self) -> list[tuple[int, str, float]]:
        """For each quote that could be stripped: its place, the end of its last caplet, and its caplets' vol."""
        stripped, ends = self._memo.get(0, self._strip), self._ladder.end
        return [
            (q, iso(ends[self.size[q] - 1]), float(stripped.vols.value[q]))
            for q in np.flatnonzero(~stripped.failed[:, 0]).tolist()
        ]

    def report(self) -> tuple[list[QuoteFit], list[Notice]]:
        stripped, quotes, ids = self._memo.get(0, self._strip), self._priceable(), self.ids
        warnings = [Notice(code="vol_not_fitted", detail=self._failure(q)) for q in stripped.failed.nonzero()[0][:10]]
        strips, flat = self._strips(quotes, quotes), self.in_unit(self.quotes.take(quotes, quotes))
        source = self._source[self.strikes.searchsorted(strips.options.strike.value), expand(self.size[quotes])[1]]
        repriced = strips.total(self.in_unit(constant(stripped.vols.value[source])).time_value(strips.options)).value
        fitted: Floats = np.full(len(ids), np.nan)
        fitted[quotes] = np.where(repriced > UNDERFLOW, strips.solve(repriced, flat), flat.value.value)
        fitted[quotes[np.bincount(strips.group, stripped.failed[source, 0], len(quotes)) > 0]] = np.nan

        intrinsic = intrinsic_value(strips.options.forward, strips.options.strike, np.ones(len(source)))
        prices = (strips.time_value(flat) + strips.total(intrinsic)).value
        if len(bent := quotes[butterflies(self.strike[quotes], prices, self.size[quotes])]):
            detail = f"prices are not convex in the strike at {some([ids[place] for place in bent])}"
            warnings.append(Notice(code="butterfly_arbitrage", detail=detail))
        return quote_fits(ids, self.quotes.value, fitted), warnings
