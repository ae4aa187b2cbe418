"""The axis along which one computation runs on a stack of markets."""

from typing import NamedTuple, TypeVar

import numpy as np

from ratesmith.arrays import Array, Ints
from ratesmith.autodiff.tape import Tracked

Rows = TypeVar("Rows", bound=Array)


class Scenarios(NamedTuple):
    """Of a stack of `count` markets. On a lone market, every method returns what it is given.

    What is read off curves has a *column* for each scenario, so that dates are looked up once for all. Kernels and
    vol surfaces take *rows*: row i x count + s is item i in scenario s, and owners are numbered likewise.
    """

    count: int = 1  # type: ignore[assignment]
    is_stack: bool = False

    @classmethod
    def of(cls, by_column: Tracked) -> "Scenarios":
        return LONE_MARKET if by_column.value.ndim == 1 else cls(by_column.value.shape[1], is_stack=True)

    def column(self, by_item: Rows) -> Rows:
        """A constant that broadcasts against the columns."""
        return by_item[:, None] if self.is_stack else by_item  # type: ignore[return-value]

    def repeated(self, by_item: Rows) -> Rows:
        """A constant for each row."""
        return by_item.repeat(self.count, axis=0) if self.is_stack else by_item  # type: ignore[return-value]

    def numbered(self, items: Ints) -> Ints:
        """The rows, or the owners, that these items have."""
        return (items[:, None] * self.count + np.arange(self.count)).ravel() if self.is_stack else items

    def rows(self, by_column: Tracked) -> Tracked:
        return by_column.reshape(by_column.value.size) if self.is_stack else by_column

    def columns(self, by_row: Tracked) -> Tracked:
        return by_row.reshape(len(by_row) // self.count, self.count) if self.is_stack else by_row


LONE_MARKET = Scenarios()
