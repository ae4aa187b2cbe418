"""What valuing a coupon needs from a market, and where its warnings go."""

from typing import Any, Protocol

from ratesmith.arrays import Floats, Ints
from ratesmith.autodiff.scenarios import Scenarios
from ratesmith.autodiff.tape import Tracked
from ratesmith.cashflows.fixings import Fixings
from ratesmith.warning_log import WarningLog

# Where a caller that always asks for the same days lets the curves keep what they have looked up.
Lookups = dict[int | str, Any]


class Context(Protocol):
    today: int
    fixings: Fixings
    estimate_fixings: bool
    warnings: WarningLog
    scenarios: Scenarios

    def time(self, days: Ints) -> Floats:
        """Years from the market date."""

    def log_discounts(self, curves: Ints, days: Ints, owner: Ints, kept: Lookups | None = None) -> Tracked:
        """The log of the discount factor to each day, on the curve that has each `CurveId.code`.

        On a stack it has a column for each scenario, and `owner` numbers the items that own a row of them.
        """
