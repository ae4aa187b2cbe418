"""The number that a solve is for: where it is in a trade, and the values among which it is looked for."""

import copy
import re
from typing import Any, NamedTuple

from pydantic import ValidationError

from ratesmith.errors import RatesmithError
from ratesmith.schema import REQUIRED_UNLESS, Schema
from ratesmith.validation import validate
from ratesmith.validation.outline import Node, has_step, outline_of
from ratesmith.validation.wording import not_among
from ratesmith.valuation.requests import Trade

Document = dict[str, Any]

_POINTER = re.compile(r"/trades/(\d{1,6})((?:/\w{1,40}){1,8})", re.ASCII)
_STAND_INS = (0.03, 0.0, 100.0)  # for a number that was left out, until the search gives it a value


class Ladder(NamedTuple):
    """The values that are tried: the `usual` ones, and the `remote` ones if those hold no solution."""

    usual: tuple[float, ...]
    remote: tuple[float, ...]


def _both_signs(*sizes: float) -> tuple[float, ...]:
    return (*sizes, *(-size for size in sizes))


_RATES = Ladder((-0.05, -0.01, 0, 0.01, 0.02, 0.03, 0.04, 0.05, 0.07, 0.1, 0.25), (-0.24, 0.5, 0.99, 2, 5))
_AMOUNTS = Ladder((0, *_both_signs(1, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9)), _both_signs(1e11, 1e13, 1e15))
_FACTORS = Ladder((0, *_both_signs(0.1, 0.5, 1, 2, 5), 0.9, 1.1, 90, 100), (*_both_signs(10, 50), -100, 125, 1000))


class _OneTrade(Schema):
    trade: Trade


def _refusal(detail: str) -> RatesmithError:
    return RatesmithError("invalid_request", f"solve_for: {detail}", "/solve_for")


class Unknown:
    """The number that is solved for: the field `name` of the trade at `place`."""

    def __init__(self, pointer: str, trades: list[Any]) -> None:
        if not (match := _POINTER.fullmatch(pointer)):
            raise _refusal('write the path to a number in a trade, such as "/trades/0/fixed_rate"')
        self.place = int(match[1])
        if self.place >= len(trades):
            raise _refusal(f"there is no trade {self.place}; the {len(trades)} trades count from 0")
        self._path = [int(step) if step.isdigit() else step for step in match[2].split("/")[1:]]
        self.name, trade = "/".join(map(str, self._path)), trades[self.place]
        self._trade = trade.model_dump(mode="json", exclude_defaults=True) if isinstance(trade, Schema) else trade

    @property
    def is_in_known_trade(self) -> bool:
        outline = outline_of(_OneTrade)
        return bool(outline.member(outline.root["properties"]["trade"], self._trade)) and isinstance(self._trade, dict)

    def _holder(self, document: Any) -> tuple[Any, Node]:
        """The object or the list that the number is in, and its schema. Objects on the way are added if absent."""
        outline = outline_of(_OneTrade)
        node = outline.root["properties"]["trade"]
        for place, step in enumerate(self._path):
            member, inner = outline.member(node, document), outline.child(node, document, step)
            if not inner or (isinstance(document, list) and not has_step(document, step)):
                fields = member.get("properties")
                raise _refusal(not_among(step, sorted(fields), "fields") if fields else f"the trade has no {self.name}")
            if place == len(self._path) - 1:
                break
            if isinstance(document, dict) and document.get(step) is None:
                document[step] = {}
            node, document = inner, document[step]
        if outline.choices(inner)[0].get("type") != "number":
            raise _refusal(f"{self.name} is not a rate, an amount or a factor")
        return document, member

    def document_at(self, value: float) -> Document:
        trade = copy.deepcopy(self._trade)
        (holder, member), name = self._holder(trade), self._path[-1]
        holder[name] = value
        for own, field in member.get("properties", {}).items():  # a rate and its offset stand in for each other
            if REQUIRED_UNLESS in field and name in (own, field[REQUIRED_UNLESS]):
                holder.pop(field[REQUIRED_UNLESS] if name == own else own, None)
        return trade

    def trade_at(self, value: float) -> Trade:
        try:
            return validate(_OneTrade, {"trade": self.document_at(value)}).trade
        except RatesmithError as error:
            raise RatesmithError(error.code, error.detail.removeprefix("trade: "), "/solve_for") from None

    def _fault_at(self, value: float) -> str | None:
        """The kind of the number's own fault, if the schema does not take this value."""
        try:
            _OneTrade.model_validate({"trade": self.document_at(value)})
        except ValidationError as failure:
            own = (one["type"] for one in failure.errors() if one["loc"][-1] in self._path[-2:] or len(one["loc"]) == 2)
            return next(own, None)
        return None

    def completed(self) -> Document:
        """The trade with a value that its schema takes, if it has none."""
        holder, _ = self._holder(copy.deepcopy(self._trade))
        if isinstance(holder, list) or holder.get(self._path[-1]) is not None:
            return self._trade
        return self.document_at(next((value for value in _STAND_INS if not self._fault_at(value)), _STAND_INS[0]))

    @property
    def ladder(self) -> Ladder:
        """What the schema takes tells a rate or a vol from an amount."""
        if self._fault_at(1e9) is None:
            return _AMOUNTS
        is_rate = self._fault_at(90.0) == "implausible_unit" and self._fault_at(0.03) != "implausible_unit"
        return _RATES if is_rate else _FACTORS
