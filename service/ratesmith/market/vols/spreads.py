"""The quotes of options on the spread between two swap rates."""

import numpy as np

from ratesmith.arrays import Ints, floats, ints
from ratesmith.conventions.dates import parse_tenor
from ratesmith.errors import RatesmithError
from ratesmith.market.curves import Curves
from ratesmith.market.snapshot import SpreadVols
from ratesmith.market.vols.surface import Surface


class SpreadQuotes(Surface):
    """The arrays have an element per quote. A correlation is fitted to them by whatever uses one."""

    def __init__(self, spec: SpreadVols, curves: Curves) -> None:
        super().__init__(spec, curves)
        self.discount = curves.discount_index(self.index.currency).curve
        self.expiry = ints([self.index.calendar.settle(quote.expiry, curves.today) for quote in spec.quotes])
        self.offset = floats([quote.strike_offset for quote in spec.quotes])
        self.tenors = [(str(parse_tenor(quote.tenor)), str(parse_tenor(quote.minus_tenor))) for quote in spec.quotes]
        if (past := curves.view().time(self.expiry) <= 0).any():
            name = self.ids[int(past.argmax())]
            raise RatesmithError("expired_quote", f"{name} rolls back to the market date; remove it")

    def of(self, tenor: str, minus_tenor: str) -> Ints:
        return np.flatnonzero([pair == (tenor, minus_tenor) for pair in self.tenors])
