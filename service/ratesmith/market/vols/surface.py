"""What every set of vol quotes has in common: its dates are laid out once, and then serve any values."""

import copy
from typing import Self

from ratesmith.autodiff.tape import Shared
from ratesmith.market.curves import Curves
from ratesmith.market.quote_vectors import VolSection, vol_ids, vol_vector


class Surface:
    """A subclass lays itself out in `__init__`, and keeps all that hangs on values in what `_forget` sets."""

    def __init__(self, spec: VolSection, curves: Curves) -> None:
        self.index, self.ids = curves.conventions.index(spec.index), vol_ids(spec)
        self.curves = curves
        self.quotes: Shared = vol_vector(spec, self.ids)
        self._forget()

    def _forget(self) -> None:
        pass

    def moved(self, quotes: Shared, curves: Curves) -> Self:
        """After a tick, or on a stack of markets. The values in its `spec` are then out of date."""
        moved = copy.copy(self)
        moved.quotes, moved.curves = quotes, curves
        moved._forget()
        return moved
