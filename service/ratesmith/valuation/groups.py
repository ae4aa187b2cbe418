"""Sorts a book's trades by the value of a tag."""

from collections.abc import Sequence

from ratesmith.errors import RatesmithError, TooLargeError
from ratesmith.validation.wording import not_among
from ratesmith.valuation.requests import Trade

MAX_GROUPS = 2000
UNTAGGED = ""


def group_of(trade: Trade, tag: str) -> str:
    return trade.tags.get(tag, UNTAGGED) if trade.tags else UNTAGGED


def by_group(trades: Sequence[Trade], tag: str) -> dict[str, list[int]]:
    """The trades' numbers, by the tag's values in their order."""
    numbers: dict[str, list[int]] = {}
    for number, trade in enumerate(trades):
        numbers.setdefault(group_of(trade, tag), []).append(number)
    if len(numbers) > MAX_GROUPS:
        detail = f"the tag {tag} has over {MAX_GROUPS:,} values; ask for each trade's figures instead"
        raise TooLargeError("too_large", detail, "/group_by")
    return dict(sorted(numbers.items()))


def check_tag(trades: Sequence[Trade], tag: str | None) -> None:
    """A tag that no trade has, in a book that has others, is a slip."""
    if tag is None or any(trade.tags and tag in trade.tags for trade in trades):
        return
    if known := sorted({name for trade in trades for name in trade.tags or ()}):
        raise RatesmithError("unknown_tag", f"group_by: {not_among(tag, known, 'tags')}", "/group_by")
