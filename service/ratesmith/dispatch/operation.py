"""What an operation must say about itself."""

import enum
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, Generic, Literal, NamedTuple, TypeVar

from ratesmith.desk import Desk
from ratesmith.dispatch.books import on_portfolio, stating, with_trades
from ratesmith.schema import Schema
from ratesmith.valuation.cost import refuse_above
from ratesmith.valuation.pricing import USE_A_JOB

Request = TypeVar("Request", bound=Schema)
Reply = TypeVar("Reply")

Document = dict[str, Any]
Tag = Literal["pricing", "risk", "learning", "estimations"]

USUAL_PIECES, SHORTEST_PIECE_SECONDS = 24, 0.25


class Piece(NamedTuple):
    """`order` is what to do, as JSON. It runs once the pieces in `after` are done, and is given their results."""

    order: Document
    seconds: float
    after: tuple[int, ...] = ()


Step = Callable[[Document, Sequence[Any], Desk], Any]  # of a piece's order and the results that it waited for


@dataclass(frozen=True)
class Split(Generic[Request]):
    """How workers share a job. Orders are stored, so the name of a step never changes."""

    cut: Callable[[Request, Document, Desk], list[Piece]]  # the last piece gives the reply
    steps: Mapping[str, Step]  # by an order's `do`


class Limit(enum.Flag):
    """The limits that an operation's cost is held to before it starts."""

    NONE = 0
    DIRECT = enum.auto()  # max_direct_seconds
    JOB = enum.auto()  # max_job_seconds
    BOTH = DIRECT | JOB


@dataclass(frozen=True)
class Operation(Generic[Request, Reply]):
    """A computing call. `name` is its job's type.

    `cost` estimates its work in seconds of one core. `run` is also given the seconds that it may take: an operation
    that knows its work only once it has planned it leaves out `Limit.DIRECT`, and refuses from within.
    """

    name: str
    request: type[Request]
    reply: type[Reply]
    _: KW_ONLY
    run: Callable[[Request, Desk, float], Reply]
    cost: Callable[[Request, Desk], float]
    path: str
    tag: Tag
    operation_id: str  # generated clients name their method after it
    description: str
    limits: Limit = Limit.BOTH
    split: Split[Request] | None = None
    pin: Callable[[Request, Document, Desk], None] | None = None  # writes into a job the versions of what else it reads
    is_job: bool = True
    takes_empty_portfolio: bool = False

    def run_directly(self, request: Request, desk: Desk, allowed: float | None = None) -> Reply:
        """It may take an estimated `allowed` seconds: by default the limit of a direct request."""
        seconds = allowed or desk.settings.max_direct_seconds
        request, held = with_trades(request, desk, self.takes_empty_portfolio)

        def work() -> Reply:
            if Limit.DIRECT in self.limits:
                refuse_above(self.cost(request, desk), seconds, USE_A_JOB)
            return self.run(request, desk, seconds)

        portfolio = held.id if held else None
        return stating(portfolio, on_portfolio(portfolio, work))

    def run_in_background(self, request: Request, desk: Desk) -> Reply:
        return self.run(request, desk, math.inf)

    def pieces(self, request: Request, document: Document, desk: Desk) -> list[Piece]:
        """Of a job. `document` is the request as JSON."""
        if self.split is not None:
            return self.split.cut(request, document, desk)
        return [Piece({"do": self.name, "request": document}, self.cost(request, desk))]

    def admit_job(self, pieces: Sequence[Piece], desk: Desk) -> None:
        if Limit.JOB in self.limits:
            seconds = sum(piece.seconds for piece in pieces)
            refuse_above(seconds, desk.settings.max_job_seconds, "split it into several jobs")
