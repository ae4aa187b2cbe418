"""Every word that describes a file's figures is accounted for.

A reader states what it takes the figures to be, as a `Reading`. A word is accounted for if it is part of that reading,
is plain ("daily", "close"), or is in the option `ignore_words`. Any other word of the market's vocabulary is refused.
An unknown word is refused beside an index's name in a heading, where it may make another rate of it. Elsewhere it is
likely the name of a desk or a vendor, and gets a warning.
"""

import re
from collections.abc import Collection, Iterable
from itertools import islice
from typing import NamedTuple

from ratesmith.conventions.indices import built_in_index
from ratesmith.imports.tables.table import Row, Table, shown
from ratesmith.imports.words.vocabulary import Topic, plain, topic, topics, words

_OF_AN_INDEX: tuple[Topic, ...] = ("currency", "benchmark", "tenor", "averaging")
# In a sentence of this many unknown words, such as a legal notice, "change" and "forward" have their everyday sense.
_PROSE = 3
_EVERYDAY: tuple[Topic, ...] = ("difference", "forward", "statistic", "price", "instrument")
_MOST_DESCRIPTIONS = 500  # a column with more holds remarks, not kinds of row
_NO_MEANING: tuple[Topic, ...] = ("unknown", "number")

# A number that is no part of a word such as "Q1" or "3rd", with the word before it and its sign.
_BARE_NUMBER = re.compile(
    r"(?:(?P<label>[a-z]+|@)[ :=(#.]{0,3}?)?(?P<sign>\+ ?|-)?(?<![\d/])(?P<size>\d+(?:[.,]\d+)?)(?![.,]?[\w/]| ?(%|bp))"
)
_STRIKE_LABELS = ("k", "x", "@", "atm", "payer", "payers", "receiver", "receivers")
_COUNTERS = ("table", "sheet", "file", "report", "export", "snapshot", "sample", "example", "test", "desk", "series")
_PERIODS = ("daily", "day", "1D")
# A day's vol is a year's over the root of 252, so these would be 400 bp and 240% a year.
_HIGHEST_DAILY_VOL = {"normal": 0.0025, "lognormal": 0.15}


class Reading(NamedTuple):
    what: str
    """Completes "the figures would be read as"."""
    topics: frozenset[Topic] = frozenset()
    words: frozenset[str] = frozenset()
    code: str = "unread_words"
    remedy: str = "correct the file"
    not_plain: frozenset[str] = frozenset()
    """Words that are plain elsewhere, but would make other figures of these."""

    def minding(self, *words: str) -> "Reading":
        return self._replace(not_plain=self.not_plain | set(words))

    def allowing(self, *more: Topic, words: Iterable[str] = ()) -> "Reading":
        return self._replace(topics=self.topics | set(more), words=self.words | set(words))

    def on(self, *indices: str) -> "Reading":
        """With the words of these indices' names. An index that the caller defines may be any rate."""
        own = [word for index in indices for word in words(f"{index} {index.replace('12M', '1Y')}")]
        if not all(map(built_in_index, indices)):
            return self.allowing(*_OF_AN_INDEX, words=own)
        return self.allowing(words=[*own, *["1D"] * any("tenor" not in topics(index) for index in indices)])


def unexplained(table: Table, text: str, reading: Reading) -> list[str]:
    said = words(text)
    known = reading.words | _ignored(table)
    known |= {"indexlevel"} if "index" in table.options.ignore_words else set()
    allowed = {"plain", *reading.topics, *["side"] * ("mid" in said)}  # "mid of bid and ask"
    left = (word for word in dict.fromkeys(said) if word not in known)
    return [word for word in left if topic(word) not in allowed or word in reading.not_plain]


def _ignored(table: Table) -> set[str]:
    return {word for phrase in table.options.ignore_words for word in words(phrase)}


def check_heading(table: Table, place: int, reading: Reading, is_name: bool = False) -> None:
    """`is_name` is for a heading that is all there is to tell which series the column holds."""
    heading = table.headings[place]
    left = unexplained(table, heading, reading)
    outside_brackets = words(re.sub(r"[(\[][^()\[\]]*[)\]]", " ", heading))
    qualifies_index = is_name and "benchmark" in topics(heading)
    refused = [
        word
        for word in left
        if topic(word) not in _NO_MEANING
        or (is_name and topic(word) == "number")
        or (qualifies_index and word in outside_brackets)
    ]
    _refuse(table, f"the heading {shown(heading)}", refused, reading, table.header)
    _warn(table, f"the heading {shown(heading)}", left, reading)


def check_brackets(table: Table, place: int, reading: Reading) -> None:
    """For a column that is known by its name, which leaves out what is in brackets or in the row of units."""
    heading = table.header.at(place)
    remarks = [*re.findall(r"[(\[]([^)\]]*)", heading), table.headings[place].removeprefix(heading)]
    left = unexplained(table, " ".join(remarks), reading)
    where = f"the heading {shown(table.headings[place])}"
    _refuse(table, where, [word for word in left if topic(word) not in _NO_MEANING], reading, table.header)
    _warn(table, where, left, reading)


def check_title(table: Table, reading: Reading, title: str | None = None, where: str = "the title") -> None:
    """`title` is what remains of it, if the reader has honoured a part."""
    # "Index: SOFR" is no index level, and nor is an initial a million.
    reading = reading.allowing("number", words=("index", "k", "m"))
    for line in (table.title if title is None else title).splitlines():
        left = unexplained(table, line, reading)
        names_series = bool(topics(line) & {"benchmark", "vol", "lognormal", "swaption", "cap"})
        is_prose = not names_series and sum(topic(word) == "unknown" for word in left) >= _PROSE
        passing = ("unknown", *_EVERYDAY) if is_prose else ("unknown",)
        _refuse(table, where, [word for word in left if topic(word) not in passing], reading)
        if names_series or any(topic(word) != "unknown" for word in left):
            _warn(table, where, left, reading)


def check_topic(table: Table, text: str, unwanted: Topic, reading: Reading) -> None:
    """For a file whose rows say what they are, but for this."""
    left = [word for word in unexplained(table, text, reading) if topic(word) == unwanted]
    _refuse(table, "the title or a heading", left, reading)


def warn_of_topic(table: Table, text: str, doubtful: Topic, reading: Reading) -> None:
    """For words that may name a desk or a book as well as change the figures."""
    _warn(table, "the title", [word for word in unexplained(table, text, reading) if topic(word) == doubtful], reading)


def check_phrase(table: Table, text: str, pattern: str, reading: Reading) -> None:
    """For words that are harmless unless they stand together."""
    found = re.search(pattern, plain(text))
    if found and _ignored(table).isdisjoint(words(found[0])):
        _refuse(table, "the title or a heading", [found[0]], reading)


def check_without(table: Table, text: str, unwanted: Collection[str], reading: Reading) -> None:
    """For words that are harmless elsewhere."""
    left = [word for word in dict.fromkeys(words(text)) if word in unwanted and word not in _ignored(table)]
    _refuse(table, "the title or a heading", left, reading)


def check_annual(table: Table, text: str, unit: str, typical_vol: float) -> None:
    """The word `daily` may say how often vols are published, but only if they are too large to be one day's."""
    if typical_vol < _HIGHEST_DAILY_VOL[unit]:
        reading = Reading("vols per year", remedy="multiply a day's vols by the square root of 252")
        check_without(table, text, _PERIODS, reading)


def check_whole_smile(table: Table, text: str, unit: str, typical_vol: float) -> None:
    """For vols that are all away from the money. Small ones may be differences from the vol there, as brokers quote."""
    if typical_vol >= _HIGHEST_DAILY_VOL[unit] or "skew" in _ignored(table):
        return
    reading = Reading("whole vols", remedy="add the vols at the money to them")
    check_without(table, text, ("skew", "skews"), reading)
    detail = "the vols away from the money are small; if they are differences from those at the money, add the two"
    table.warn("may_be_skew", detail)


def check_no_strike(table: Table, text: str) -> None:
    """For swaption vols that have no strikes of their own, so that a number about them may be one."""
    reading = Reading("vols with no such strike", remedy="write the strike less the forward rate, as ATM+100bp")
    numbers = (found for line in text.splitlines() for found in _BARE_NUMBER.finditer(plain(line)))
    left = [found[0] for found in numbers if _may_be_strike(found) and not set(words(found["size"])) <= _ignored(table)]
    _refuse(table, "the title or a heading", left, reading)


def _may_be_strike(number: re.Match[str]) -> bool:
    label, sign, size = number["label"] or "", number["sign"] or "", number["size"]
    is_joined = number.end("label") == number.start("sign" if sign else "size")
    if not size.strip("0.,"):
        return label in ("k", "strike")  # an offset of zero is at the money
    if sign.startswith("+") or label in _STRIKE_LABELS or topic(label) == "strike":
        return True
    if sign and not (is_joined and len(label) > 1):  # a hyphen, in "Desk-12"
        return True
    if label and (label in _COUNTERS or topic(label) == "unknown" or (is_joined and not sign)):
        return False  # "version 2.1"
    return not size.isdigit() or (10 <= int(size[:5]) < 1000 and not size.startswith("0"))


def check_cells(table: Table, rows: Iterable[Row], place: int, reading: Reading) -> None:
    """For a column that is not read, but describes its rows, as one of currencies does."""
    has_figures = "strike" in topics(table.headings[place])
    for cell, row in islice({row.at(place): row for row in rows}.items(), _MOST_DESCRIPTIONS):
        left = unexplained(table, cell, reading.allowing(words=("0", "index")))
        refused = [word for word in left if topic(word) not in _NO_MEANING or (has_figures and word.isdigit())]
        _refuse(table, shown(cell), refused, reading, row, place)


def describing_columns(table: Table, names: Collection[str], read: Collection[int | None]) -> list[int]:
    """The columns that are not `read`, and whose headings have one of these words."""
    unread = (place for place in table.columns.values() if place not in read)
    return [place for place in unread if any(word in names for word in words(table.header.at(place)))]


def _refuse(
    table: Table, where: str, left: list[str], reading: Reading, row: Row | None = None, place: int | None = None
) -> None:
    if left:
        detail = (
            f"{where} says {_listed(left)}, but the figures would be read as {reading.what}; {reading.remedy}. "
            "If they are just that, list those words in ignore_words"
        )
        raise table.error(reading.code, detail, row, place)


def _warn(table: Table, where: str, left: list[str], reading: Reading) -> None:
    if unread := [word for word in left if not word.isdigit()]:
        detail = f"{where} says {_listed(unread)}, which is not understood; the figures were read as {reading.what}"
        table.warn("unread_words", detail)


def _listed(left: list[str]) -> str:
    return ", ".join(shown(word.replace("indexlevel", "index")) for word in left[:8])
