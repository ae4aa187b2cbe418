"""Gives the indices and calendars in a snapshot or in a trade their one spelling."""

import fnmatch
import re
from collections.abc import Collection, Mapping
from typing import Any, NamedTuple

from ratesmith.conventions.indices import Conventions, calendar_name, index_name
from ratesmith.errors import RatesmithError

_NAMING_INDICES = {"index", "other_index", "discount_curve", "stub_indices", "discounting"}
_NAMING_CALENDARS = {"calendar", "base"}
_USERS_TEXT = {"tags"}


class Spelling(NamedTuple):
    """A snapshot's own names come before the aliases of built-in ones."""

    own_indices: Collection[str] = ()
    own_calendars: Collection[str] = ()

    def of_series(self, name: str) -> str:
        """Of the fixings of an index, or of a swap rate on it."""
        place = name.upper().rfind("-CMS-")
        if place < 0 or name in self.own_indices:
            return index_name(name, self.own_indices)
        return index_name(name[:place], self.own_indices) + name[place:].upper()

    def of(self, value: Any, field: str = "") -> Any:
        """A JSON document, or the value of one of its fields."""
        if isinstance(value, str):
            if field in _NAMING_INDICES:
                return index_name(value, self.own_indices)
            return calendar_name(value, self.own_calendars) if field in _NAMING_CALENDARS else value
        if isinstance(value, list):
            return [self.of(item, field) for item in value]
        if not isinstance(value, dict) or field in _USERS_TEXT:
            return value
        return {name: self.of(item, field if field == "discounting" else name) for name, item in value.items()}


def path_to_unknown(value: Any, conventions: Conventions, field: str = "") -> list[str | int] | None:
    """In a trade as JSON, to the first index or calendar that the market lacks."""
    if isinstance(value, str) and field in _NAMING_INDICES | _NAMING_CALENDARS:
        try:
            (conventions.index if field in _NAMING_INDICES else conventions.calendar)(value)
        except RatesmithError:
            return []
    if isinstance(value, list | dict) and field not in _USERS_TEXT:
        for step, item in enumerate(value) if isinstance(value, list) else value.items():
            if (rest := path_to_unknown(item, conventions, field if isinstance(step, int) else step)) is not None:
                return [step, *rest]
    return None


def quotes_meant(pattern: str, ids: Collection[str]) -> list[str]:
    """The ids that match: as it is written, or else in any letter case and by any name of the index.

    Only `*` is special, since ids are users' text.
    """
    if pattern in ids:
        return [pattern]
    wild = re.sub(r"[?\[]", r"[\g<0>]", pattern)
    if found := [name for name in ids if fnmatch.fnmatchcase(name, wild)]:
        return found
    index, slash, rest = wild.partition("/")
    loose = (index_name(index, {name.partition("/")[0] for name in ids}) + slash + rest).casefold()
    return [name for name in ids if fnmatch.fnmatchcase(name.casefold(), loose)]


def by_own_ids(values: Mapping[str, float], ids: Collection[str]) -> Mapping[str, float]:
    """Values by quote id, with each id in its one spelling. One that is unknown stays."""
    if all(name in ids for name in values):
        return values
    by_case, indices = {name.casefold(): name for name in ids}, {name.partition("/")[0] for name in ids}
    spelt: dict[str, float] = {}
    for name, value in values.items():
        index, slash, rest = name.partition("/")
        meant = by_case.get((index_name(index, indices) + slash + rest).casefold(), name)
        meant = name if name in ids or len(by_case) < len(ids) else meant
        if meant in spelt:
            raise RatesmithError("duplicate_name", f"the quote {meant} is given twice, in two spellings; give it once")
        spelt[meant] = value
    return spelt
