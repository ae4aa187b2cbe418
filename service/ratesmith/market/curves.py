"""A market's curves: which discounts what, and each built when it is first needed."""

import datetime
from collections.abc import Collection

import numpy as np
from scipy.sparse.csgraph import connected_components

from ratesmith.arrays import Floats, Ints, Mask, ints
from ratesmith.autodiff.scenarios import LONE_MARKET
from ratesmith.cashflows.fixings import Fixings
from ratesmith.cashflows.floating import index_end
from ratesmith.cashflows.futures import Convexity
from ratesmith.conventions.dates import day_number
from ratesmith.conventions.day_counts import year_fraction
from ratesmith.conventions.indices import BUILT_IN, Conventions, Index, IndexDefinition
from ratesmith.errors import RatesmithError
from ratesmith.market.bootstrap import FITTED_PARAMETERS, CurveGroup, bootstrap
from ratesmith.market.instruments import Instrument, Instruments, instrument, usable
from ratesmith.market.quote_vectors import some
from ratesmith.market.quotes import BasisSwapQuote, SwapQuote
from ratesmith.market.readings import BuiltCurve
from ratesmith.market.snapshot import Snapshot
from ratesmith.market.solutions import SolutionCache
from ratesmith.market.view import CurveView
from ratesmith.memo import Memo
from ratesmith.warning_log import Notice


def _labels(reads: Mask) -> Ints:
    return connected_components(reads, connection="strong")[1] if len(reads) > 1 else ints([0])


class Curves:
    """Curves that depend on each other are solved jointly, after those that they only read."""

    scenarios = LONE_MARKET

    def __init__(
        self,
        date: datetime.date,
        snapshot: Snapshot,
        conventions: Conventions,
        cache: SolutionCache | None,
        lenient: bool,
        like: "Curves | None" = None,
        base: "Curves | None" = None,
    ) -> None:
        """`base` has the curves that these are a shift or a roll of. Where its nodes are at maturity, so are these."""
        self._base, self._is_tick = base, like is not None
        self.today, self.conventions, self.cache = day_number(date), conventions, cache
        self._snapshot, self._lenient = snapshot, lenient
        self._fixings: Fixings = like._fixings if like else Fixings(snapshot.fixings)
        # Resolving dates is most of a bootstrap, and does not depend on the quotes' values.
        self._resolved: dict[int, tuple[list[Instrument], Instruments]] = like._resolved if like else {}
        self._places = {spec.index: place for place, spec in enumerate(snapshot.curves)}
        self._discounting: dict[str, Index] = {}
        self._groups: Memo[CurveGroup] = Memo(len(snapshot.curves))
        self._built: dict[int, BuiltCurve] = {}
        self._warnings: dict[tuple[str, ...], list[Notice]] = {}
        for currency, name in snapshot.discounting.items():
            try:
                self._discounting[currency] = self.discount_index(currency, name)
            except RatesmithError as error:
                raise error.within(f"/discounting/{currency}") from None
        self._reads: Mask = like._reads if like else self._dependencies()
        self._group_of: Ints = like._group_of if like else _labels(self._reads)

    def view(self, estimate_fixings: bool = False) -> CurveView:
        day_count = self._snapshot.day_count
        return CurveView(self.today, day_count, self._fixings, self.curve, estimate_fixings, scenarios=self.scenarios)

    def has(self, name: str) -> bool:
        return name in self._places

    def place(self, name: str) -> int:
        if name not in self._places:
            detail = f"the market has no curve for {name}; it has {', '.join(self._places)}"
            raise RatesmithError("missing_curve", detail)
        return self._places[name]

    def discount_index(self, currency: str, chosen: str | None = None) -> Index:
        if chosen is not None:
            self.place(self.conventions.index_name(chosen))
            if (index := self.conventions.index(chosen)).currency != currency:
                raise RatesmithError(
                    "invalid_terms", f"{chosen} is a {index.currency} curve and cannot discount {currency}"
                )
            return index
        if currency not in self._discounting:
            quoted = self._indices_of(currency)
            if not quoted:
                detail = f"the market has no {currency} curve; it has {', '.join(self._places)}"
                raise RatesmithError("missing_curve", detail)
            overnight = self._main_overnight(currency)
            if not overnight and len(quoted) > 1:
                detail = f"{currency} has several curves and none is overnight; choose one under discounting"
                raise RatesmithError("ambiguous_discounting", detail)
            self._discounting[currency] = self.conventions.index(overnight[0] if overnight else quoted[0].name)
        return self._discounting[currency]

    def has_currency(self, currency: str) -> bool:
        return bool(self._indices_of(currency))

    def _indices_of(self, currency: str) -> list[IndexDefinition]:
        """Those that have a curve, the built-in ones first."""
        return [one for one in self.conventions.definitions if one.currency == currency and one.name in self._places]

    def _main_overnight(self, currency: str) -> list[str]:
        """The overnight curves with the best claim to discount. The order of the snapshot's lists plays no part."""
        overnight = [terms for terms in self._indices_of(currency) if terms.tenor is None]
        if overnight and overnight[0] in BUILT_IN:
            return [overnight[0].name]
        names = sorted(terms.name for terms in overnight)
        return [name for name in names if not self.is_on_basis_swaps(name)] or names

    def is_on_basis_swaps(self, name: str) -> bool:
        return any(isinstance(quote, BasisSwapQuote) for quote in self._snapshot.curves[self._places[name]].quotes)

    def _discounting_warnings(self, currency: str) -> list[Notice]:
        if currency in self._snapshot.discounting or len(names := self._main_overnight(currency)) < 2:
            return []
        detail = f"{names[0]} discounts {currency}, but so could {some(names[1:])}; choose one under discounting"
        return [Notice(code="ambiguous_discounting", detail=detail)]

    def convexity(self, index: Index) -> Convexity | None:
        return self._snapshot.curves[self.place(index.name)].futures_convexity

    def curve(self, code: int) -> BuiltCurve:
        """By the code of its `CurveId`."""
        if code not in self._built:
            self._built[code] = self.group(self.conventions.index_of_curve(code).name).curves[code]
        return self._built[code]

    def log_discounts(self, index: Index, days: Ints, view: CurveView | None = None) -> Floats:
        return (view or self.view()).log_discounts(index.curve.column(len(days)), days, 0 * days).value

    def forward_rates(self, index: Index, start: Ints, view: CurveView | None = None) -> Floats:
        """The index's own rate from each of these business days."""
        end = index_end(index, start) if index.tenor else index.calendar.advance(start, 1)
        growth = np.expm1(self.log_discounts(index, start, view) - self.log_discounts(index, end, view))
        return growth / year_fraction(index.terms.day_count, start, end)

    def group(self, name: str) -> CurveGroup:
        label = self._group_of[self.place(name)]
        return self._groups.get(label, lambda: self._solve([p for p, g in enumerate(self._group_of) if g == label]))

    def groups(self) -> list[CurveGroup]:
        return list(dict.fromkeys(map(self.group, self._places)))

    def warnings(self, currencies: Collection[str]) -> list[Notice]:
        """The warnings of these currencies' curves."""
        key = tuple(sorted(currencies))
        if key not in self._warnings:
            names = sorted(name for name in self._places if self.conventions.index(name).currency in currencies)
            found = [warning for group in dict.fromkeys(map(self.group, names)) for warning in group.warnings]
            self._warnings[key] = found + [own for currency in key for own in self._discounting_warnings(currency)]
        return self._warnings[key].copy()

    def _dependencies(self) -> Mask:
        reads = np.zeros((len(self._places), len(self._places)), dtype=bool)
        for place, spec in enumerate(self._snapshot.curves):
            try:
                for quote in spec.quotes:
                    if isinstance(quote, SwapQuote | BasisSwapQuote):
                        currency = self.conventions.index(spec.index).currency
                        reads[place, self.place(self.discount_index(currency).name)] = True
                    if isinstance(quote, BasisSwapQuote):
                        reads[place, self.place(quote.other_index)] = True
            except RatesmithError as error:
                raise error.within(f"/curves/{place}", spec.index) from None
        return reads

    def _solve(self, places: list[int]) -> CurveGroup:
        specs = self._snapshot.curves
        for place in set(self._reads[places].nonzero()[1].tolist()) - set(places):
            self.group(specs[place].index)
        at_maturity = self._base is not None and self._base.group(specs[places[0]].index).at_maturity
        try:
            return self._bootstrap(places, at_maturity)
        except RatesmithError as error:
            if at_maturity or not self._lenient or error.code != "curve_not_built":
                raise
        # Time may have brought two quotes to one maturity, and then one of them is dropped.
        self._resolved.pop(places[0], None)
        return self._bootstrap(places, at_maturity=True)

    def _bootstrap(self, places: list[int], at_maturity: bool) -> CurveGroup:
        specs = self._snapshot.curves
        is_quicker_than_the_store = self._is_tick and specs[places[0]].interpolation not in FITTED_PARAMETERS
        cache = None if is_quicker_than_the_store else self.cache
        if places[0] in self._resolved:
            values = [quote.value for place in places for quote in specs[place].quotes]
            earlier, instruments = self._resolved[places[0]]
            quoted = [one._replace(value=value) for one, value in zip(earlier, values)]
        else:
            given = [one for place in places for one in self._instruments(place)]
            quoted, instruments = usable(given, self.view(), self._lenient, at_maturity)
            if len(quoted) == len(given):
                self._resolved[places[0]] = quoted, instruments
        return bootstrap([specs[place] for place in places], quoted, instruments, self.view(), cache, at_maturity)

    def _instruments(self, place: int) -> list[Instrument]:
        spec, view, made = self._snapshot.curves[place], self.view(), []
        index = self.conventions.index(spec.index)
        discount = self.discount_index(index.currency) if self._reads[place].any() else index
        for number, quote in enumerate(spec.quotes):
            pointer = f"/curves/{place}/quotes/{number}"
            try:
                made.append(instrument(quote, spec, self.conventions, discount.curve, view)._replace(pointer=pointer))
            except RatesmithError as error:
                raise error.within(pointer, quote.id_on(spec.index)) from None
        return made
