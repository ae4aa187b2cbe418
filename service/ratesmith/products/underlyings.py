"""The payments that each exercise date brings, for a batch of rights."""

from collections.abc import Sequence

import numpy as np

from ratesmith.arrays import expand, extreme, floats, ints
from ratesmith.cashflows.context import Context
from ratesmith.cashflows.coupons import Coupons
from ratesmith.cashflows.swap_rates import Swaps
from ratesmith.cashflows.timing import convex_coupons
from ratesmith.conventions.dates import LAST_DAY, iso
from ratesmith.market.view import CurveView
from ratesmith.products.exercise import ADJUSTMENT_DAYS
from ratesmith.products.parts import ExerciseDate, ExerciseRight
from ratesmith.products.parts.exercise_right import extra_legs, live_dates


class ExerciseUnderlyings:
    """The swap that each exercise date of each right delivers, as rows. Dates that deliver nothing have no row.

    The rights are owners `first`, `first` + 1, and so on. On a stack of markets, the arrays have a row for each date
    in each scenario: `place` is then that of its right among `rights`, and `right` is numbered as the owners are.
    """

    def __init__(
        self,
        rights: Sequence[ExerciseRight],
        dates: Sequence[Sequence[ExerciseDate]],
        context: CurveView,
        first: int = 0,
    ) -> None:
        listed = [(number, date) for number, own in enumerate(dates) for date in own]
        # A leg's row is -1 if every date of its right may deliver it.
        legs = [
            (leg._replace(from_day=min((date.delivery for date in own), default=LAST_DAY + 1)), number, -1)
            for number, (right, own) in enumerate(zip(rights, dates))
            for leg in right.legs
        ]
        legs += [
            (leg, n, row) for row, (n, date) in enumerate(listed) for leg in extra_legs(rights[n], date, context.today)
        ]
        all_legs, leg_owner, leg_row = zip(*legs)
        coupons = Coupons(all_legs, first + ints(leg_owner), context)
        own_row = ints(leg_row)[coupons.terms.leg]
        owner, delivery = ints([number for number, _ in listed]), ints([date.delivery for _, date in listed])

        # Pair each date with all its right's common coupons, keep those that it delivers, and add its own.
        common = (own_row < 0).nonzero()[0]
        common = common[coupons.owner[common].argsort(kind="stable")]
        sizes = np.bincount(coupons.owner[common] - first, minlength=len(rights))
        row, place = expand(sizes[owner])
        coupon = common[(sizes.cumsum() - sizes)[owner[row]] + place]
        start, until = coupons.terms.start[coupon], ints([date.until for _, date in listed])
        delivered = (start >= delivery[row]) & (start < until[row])
        extra = (own_row >= 0).nonzero()[0]
        row, coupon = np.append(row[delivered], own_row[extra]), np.append(coupon[delivered], extra)

        is_fee = coupons.of_kind("payment")[coupon] & (own_row[coupon] >= 0)
        filled = np.bincount(row, ~is_fee, len(listed)) > 0
        kept = filled[row]
        self.dates = [date for (_, date), has in zip(listed, filled) if has]
        self.scenarios = scenarios = context.scenarios
        owner, days = owner[filled], ints([date.day for date in self.dates])
        self.place, self.right = scenarios.repeated(owner), scenarios.numbered(owner)
        self.owner = first + self.right
        self.days, self.time = scenarios.repeated(days), scenarios.repeated(context.time(days))
        # The row of its right's date before, or its own for the first.
        self.previous = scenarios.numbered(np.arange(len(owner)) - (np.diff(owner, prepend=-1) == 0))
        sign = floats([right.sign for right in rights])[owner]
        values = context.with_convexity(coupons.value(context))
        self.swaps = Swaps(values, (filled.cumsum() - 1)[row[kept]], coupon[kept], sign)
        if not scenarios.is_stack:
            self._warn_of_uneven_legs(rights, context)

    def _warn_of_uneven_legs(self, rights: Sequence[ExerciseRight], context: Context) -> None:
        swaps, coupons = self.swaps, self.swaps.values.coupons
        is_swap = np.array([right.kind != "basket" and right.legs[-1].rule.kind == "float" for right in rights])
        floating = coupons.of_kind("float")[swaps.coupon]
        floats_from = extreme(
            np.minimum, coupons.terms.start[swaps.coupon[floating]], swaps.row[floating], swaps.count, LAST_DAY
        )
        context.warnings.add_where(
            is_swap[self.right] & (np.abs(floats_from - swaps.start) > ADJUSTMENT_DAYS),
            self.owner,
            "uneven_legs",
            lambda at: f"exercise on {iso(self.days[at])} delivers legs that start on different dates; check that date",
        )


def underlyings(
    rights: Sequence[ExerciseRight], dates: Sequence[Sequence[ExerciseDate]], view: CurveView
) -> ExerciseUnderlyings:
    """A Bermudan's fit and its grid mostly ask for the same ones, which are then valued once."""
    key = (*map(id, rights), *map(tuple, dates))
    if key in view.kept:
        return view.kept[key][0]
    rows = ExerciseUnderlyings(rights, dates, view)
    if not convex_coupons(rows.swaps.values.coupons).any():  # a fit takes no convexity, and an engine does
        view.kept[key] = rows, rights  # which keeps their ids taken
    return rows


def european_swap(european: ExerciseRight, view: CurveView) -> Swaps:
    return ExerciseUnderlyings([european], [live_dates(european, view.today)], view).swaps


def forward_rate(european: ExerciseRight, view: CurveView) -> float:
    return float(european_swap(european, view).forward.value[0])
