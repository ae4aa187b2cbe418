"""Trades that outlive a request, with what has been worked out for them."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from ratesmith.memo import Memo

if TYPE_CHECKING:
    from ratesmith.valuation.book import ResolvedBook

_DATES, _LAYOUTS = 2, 4  # a P&L reads two dates; a layout is for one grouping on one market's line of ticks


class KeptTrades(list[Any]):
    """A version of a stored portfolio, which never changes. A request holds it as its `trades`.

    `books` are its resolved forms, the latest first. A new version starts with those of the one before.
    """

    def __init__(self, trades: Iterable[Any], books: Iterable["ResolvedBook"] = ()) -> None:
        super().__init__(trades)
        self.books = list(books)
        self.layouts: Memo[Any] = Memo(_LAYOUTS)

    def keep_book(self, book: "ResolvedBook", in_place_of: "ResolvedBook | None") -> None:
        self.books = [book, *(one for one in self.books if one is not in_place_of)][:_DATES]
