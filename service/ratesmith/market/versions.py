"""A snapshot's version after a tick, for the cost of what the tick changes.

A version is a hash of the snapshot's JSON. That text is kept cut up at every quote's value, so a tick replaces a few
pieces.
"""

import datetime
from collections.abc import Mapping
from typing import NamedTuple

import orjson

from ratesmith.market.snapshot import Snapshot
from ratesmith.schema import canonical, digest_of

_CUT = b"\0"  # which JSON never holds unescaped


class SnapshotText(NamedTuple):
    """`pieces` join to the JSON. By a quote's id, `slots` has the piece that is its value."""

    pieces: list[bytes]
    slots: Mapping[str, int]

    @classmethod
    def of(cls, snapshot: Snapshot, date: datetime.date) -> "SnapshotText":
        document, places = snapshot.document(), snapshot.places()
        ids, values = list(places), []
        for number, (kind, section, place) in enumerate(places.values()):
            quote = document[kind][section]["quotes"][place]
            values.append(quote["value"])
            quote["value"] = orjson.Fragment(b"%s%d%s" % (_CUT, number, _CUT))
        pieces, slots = canonical([date, document]).split(_CUT), {}
        for slot in range(1, len(pieces), 2):
            number = int(pieces[slot])
            slots[ids[number]], pieces[slot] = slot, orjson.dumps(values[number])
        return cls(pieces, slots)

    def with_values(self, values: Mapping[str, float]) -> "SnapshotText":
        pieces = self.pieces.copy()
        for name, value in values.items():
            pieces[self.slots[name]] = orjson.dumps(float(value))
        return self._replace(pieces=pieces)

    @property
    def version(self) -> str:
        return digest_of(b"".join(self.pieces))
