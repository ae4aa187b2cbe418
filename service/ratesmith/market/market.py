"""A snapshot on its date, with everything that is built from it."""

import datetime
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple, TypeVar

from ratesmith.cashflows.fixings import index_of
from ratesmith.cashflows.futures import Convexity
from ratesmith.conventions.dates import to_date
from ratesmith.conventions.indices import CalendarDefinition, Conventions, IndexDefinition
from ratesmith.errors import RatesmithError
from ratesmith.market import rolling
from ratesmith.market.curves import Curves
from ratesmith.market.quote_vectors import VolSection, vol_vector
from ratesmith.market.snapshot import Curve, QuotePlace, Snapshot
from ratesmith.market.solutions import SolutionCache
from ratesmith.market.versions import SnapshotText
from ratesmith.market.view import CurveView
from ratesmith.market.vols.caps import CapSurface
from ratesmith.market.vols.spreads import SpreadQuotes
from ratesmith.market.vols.swaption_cube import SwaptionCube
from ratesmith.memo import Memo, cached_property

Surface = TypeVar("Surface", SwaptionCube, CapSurface, SpreadQuotes)


class MarketTerms(NamedTuple):
    """All of a market that resolving a trade reads. No quote's value, vol or fixing is among it."""

    date: datetime.date
    day_count: str
    indices: dict[str, IndexDefinition]
    calendars: dict[str, CalendarDefinition]
    futures_convexity: dict[str, Convexity | None]  # for each index that has a curve
    discounting: dict[str, str]
    on_basis_swaps: set[str]  # such a curve is the last to be chosen for discounting


class Market:
    """Immutable. Curves, vols and models are built when first needed, and kept for as long as it lives."""

    is_at_forwards = False  # whether it is a roll whose held quotes built no curves

    def __init__(
        self,
        date: datetime.date,
        snapshot: Snapshot,
        *,
        name: str | None = None,
        version: str | None = None,
        cache: SolutionCache | None = None,
        lenient: bool = False,
        like: "Market | None" = None,
        base: "Market | None" = None,
    ) -> None:
        """`like` differs only in the values of its quotes, and lends its resolved dates.

        `base` is the market that this is a shift or a roll of. It lends its rule for placing nodes, so that a
        difference between the two markets' prices holds no change of that rule.
        """
        self.date, self.snapshot, self.name, self._version = date, snapshot, name, version
        self.conventions: Conventions = like.conventions if like else Conventions(snapshot.indices, snapshot.calendars)
        self.lineage: object = like.lineage if like else object()  # shared by those that differ in values alone
        self._is_checked: bool = like is not None and like._is_checked  # in all but the values of its quotes
        if like is None:
            self._check_indices()
        self.curves: Curves = Curves(
            date,
            snapshot,
            self.conventions,
            cache,
            lenient,
            like.curves if like else None,
            base.curves if base else None,
        )
        self.today = self.curves.today
        self.models: Memo[Any] = Memo(64)
        self._surfaces: Memo[Any] = Memo(60)
        self._layouts: Memo[Any] = like._layouts if like else Memo(61)  # each surface, as it was first built
        self._later: Memo[Market] = Memo(2)

    @cached_property
    def version(self) -> str:
        return self._version or self.snapshot.version(self.date)

    @cached_property
    def text(self) -> SnapshotText:
        """A tick hands it on."""
        return SnapshotText.of(self.snapshot, self.date)

    @property
    def places(self) -> Mapping[str, QuotePlace]:
        return self._layouts.get("places", self.snapshot.places)

    @cached_property
    def terms(self) -> MarketTerms:
        snapshot = self.snapshot
        return MarketTerms(
            self.date,
            snapshot.day_count,
            {index.name: index for index in snapshot.indices},
            {calendar.name: calendar for calendar in snapshot.calendars},
            {curve.index: curve.futures_convexity for curve in snapshot.curves},
            snapshot.discounting,
            {curve.index for curve in snapshot.curves if self.curves.is_on_basis_swaps(curve.index)},
        )

    def _check_indices(self) -> None:
        seen = set()
        for pointer, section in self.snapshot.sections():
            if (key := (type(section), section.index)) in seen:
                raise RatesmithError("duplicate_name", f"{section.index} is listed twice; join its quotes", pointer)
            seen.add(key)
        named = [(f"{pointer}/index", section.index) for pointer, section in self.snapshot.sections()]
        for pointer, name in [*named, *((f"/fixings/{name}", index_of(name)) for name in self.snapshot.fixings)]:
            try:
                self.conventions.index(name)
            except RatesmithError as error:
                raise error.within(pointer) from None

    def check(self) -> "Market":
        """Builds the curves and lays out the vols, or says why the snapshot cannot be used."""
        self.curves.groups()
        if self._is_checked:
            return self
        laid_out = [self.swaption_cube(section.index).ids for section in self.snapshot.swaption_vols]
        laid_out += [self.cap_surface(section.index).ids for section in self.snapshot.cap_vols]
        laid_out += [self.spread_quotes(section.index).ids for section in self.snapshot.spread_vols]
        ids = [quote.id_on(curve.index) for curve in self.snapshot.curves for quote in curve.quotes]
        ids += [name for names in laid_out for name in names]
        if len(set(ids)) < len(ids):
            seen: set[str] = set()
            twice = next(name for name in ids if name in seen or seen.add(name))  # type: ignore[func-returns-value]
            raise RatesmithError("duplicate_name", f"two quotes have the id {twice}; give one an id of its own")
        self._is_checked = True
        return self

    def swaption_cube(self, index: str) -> SwaptionCube:
        return self._surface(SwaptionCube, "swaption_vols", self.snapshot.swaption_vols, index)

    def cap_surface(self, index: str) -> CapSurface:
        return self._surface(CapSurface, "cap_vols", self.snapshot.cap_vols, index)

    def spread_quotes(self, index: str) -> SpreadQuotes:
        return self._surface(SpreadQuotes, "spread_vols", self.snapshot.spread_vols, index)

    def quotes(self, field: str, index: str) -> bool:
        """Whether the snapshot has such a section for the index."""
        return any(section.index == index for section in getattr(self.snapshot, field))

    def _surface(self, kind: type[Surface], field: str, sections: Sequence[VolSection], index: str) -> Surface:
        place = next((place for place, section in enumerate(sections) if section.index == index), None)
        if place is None:
            detail = f"the market has no {field} for {index}; add them, or give a model with its volatility"
            raise RatesmithError("missing_vols", detail)
        spec: Any = sections[place]

        def build() -> Surface:
            layout: Surface = self._layouts.get((field, index), lambda: kind(spec, self.curves))
            return layout.moved(vol_vector(spec, layout.ids), self.curves)

        try:
            return self._surfaces.get((field, index), build)
        except RatesmithError as error:
            raise error.within(f"/{field}/{place}") from None

    def shifted(self, shifts: Mapping[str, float]) -> "Market":
        """The market with these added to its quotes: to a curve quote's rate, or to a vol."""
        groups = {name: group for group in self.curves.groups() for name in group.quotes.ids}
        values = {
            name: groups[name].moved(name, by)
            if name in groups
            else self.snapshot.quote_at(self.places[name]).value + by
            for name, by in shifts.items()
        }
        return Market(self.date, self.snapshot.with_values(values, self.places), like=self, base=self)

    def rolled(
        self, day: int, view: CurveView, curves_key: str = "", swap_rates: rolling.SwapRates = frozenset()
    ) -> "Market":
        """The same quotes on a later day, by which the indices and `swap_rates` have fixed at the view's forwards.

        A `view` of other curves than the market's own needs a key.
        """
        key = (day, view.estimate_fixings, curves_key, swap_rates)
        return self._later.get(key, lambda: self._rolled(day, view, swap_rates))

    def _rolled(self, day: int, view: CurveView, swap_rates: rolling.SwapRates) -> "Market":
        fixings = rolling.fixings_until(self.snapshot, self.curves, day, view, swap_rates)

        def on_that_day(curves: Iterable[Curve]) -> Market:
            snapshot = self.snapshot.model_copy(update={"fixings": fixings, "curves": list(curves)})
            market = Market(to_date(day), snapshot, lenient=True, base=self)
            market.curves.groups()
            return market

        held = [rolling.with_dated_futures(curve, self.curves) for curve in self.snapshot.curves]
        try:
            later = on_that_day(held)
            if sum(len(group.quoted) for group in later.curves.groups()) == sum(len(curve.quotes) for curve in held):
                return later
            later = on_that_day(rolling.longest_first(curve, self.curves) for curve in held)
            return on_that_day(
                rolling.without_expired(curve, self.curves, later.curves) for curve in later.snapshot.curves
            )
        except RatesmithError as error:
            # Every quote of a curve may be over, or a held discount factor may imply an absurd rate so near its date.
            if error.code not in ("expired_quote", "curve_not_built"):
                raise
            later = on_that_day(rolling.at_forwards(curve, self.curves, day) for curve in held)
            later.is_at_forwards = True
            return later
