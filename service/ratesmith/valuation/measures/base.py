"""What a measure must say about itself."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

from ratesmith.arrays import Floats
from ratesmith.market.market import Market
from ratesmith.numerics.statistics import standard_error
from ratesmith.valuation.batches import Batch, Runner
from ratesmith.valuation.cost import MeasureCost
from ratesmith.valuation.planning import Task
from ratesmith.valuation.requests import PriceRequest
from ratesmith.valuation.totals import Sums

Result = dict[str, Any]  # one trade's entry in the reply


@dataclass
class Ledger:
    """A valuation in progress, for measures to read and to write in."""

    request: PriceRequest
    market: Market
    runner: Runner  # values tasks again, on any market
    tasks: Sequence[Task]  # in the order of the trades and of their parts
    results: dict[int, Result]  # by the trade's number
    sums: dict[str, Sums]  # by currency
    per_trade: bool  # whether risk is wanted for each trade, and not only in total

    def trades_by_currency(self) -> dict[str, list[int]]:
        """The numbers of those that have a value."""
        numbers: dict[str, list[int]] = {}
        for number, result in self.results.items():
            if "pv" in result:
                numbers.setdefault(result["currency"], []).append(number)
        return numbers

    def keep_replicates(self, currency: str, name: str, replicates: Floats) -> None:
        """Of a simulated total. Its error follows from them once the workers' shares have been added."""
        if len(replicates) > 1:
            self.sums[currency].setdefault("replicates", {})[name] = replicates.tolist()

    def state_error(self, number: int, name: str, replicates: Floats) -> None:
        """Of one trade's figure, if it is simulated."""
        if len(replicates) > 1:
            self.results[number][f"{name}_std_error"] = float(standard_error(replicates))


class Recorder(ABC):
    """Writes one measure of one valuation. Its sums must be JSON that `totals.add` can add across workers."""

    def __init__(self, name: str, ledger: Ledger) -> None:
        self.name, self.ledger = name, ledger

    @abstractmethod
    def record(self, batch: Batch) -> None:
        """Sees each batch as it is priced. Batches come in no fixed order, and are not kept."""

    def finish(self) -> None:  # noqa: B027
        """Called after the last batch, if no trade has failed. Each result then has its value."""


@dataclass(frozen=True)
class Measure:
    """`name` is what a request asks for, and the field of the reply."""

    name: str
    _: KW_ONLY
    recorder: Callable[[str, Ledger], Recorder]
    cost: Callable[[PriceRequest, Market], MeasureCost]  # also says if the engines must prepare for risk
    is_bucketed: bool = False  # a map by quote or parameter, which the reply has even when it is empty
    finish_total: Callable[[Sums], None] | None = None  # reshapes a currency's complete sums for the reply
