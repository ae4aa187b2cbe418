"""Results that are kept until deleted. `<kind>/<id>` holds the summary that lists show, and `<kind>_body/<id>` all."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any

from ratesmith.errors import NotFoundError
from ratesmith.store.protocol import Store, decode, encode


@dataclass
class Records:
    store: Store
    kind: str
    summary_fields: Collection[str]

    def save(self, reply: Mapping[str, Any], **more: Any) -> None:
        """`more` is kept beside the reply, and not shown."""
        summary = {name: reply[name] for name in self.summary_fields if name in reply}
        self.store.write(
            {
                f"{self.kind}/{reply['id']}": encode(summary),
                f"{self.kind}_body/{reply['id']}": encode({"reply": reply, **more}),
            }
        )

    def _read(self, prefix: str, record_id: str) -> dict[str, Any]:
        if (value := self.store.read(f"{prefix}/{record_id}")) is None:
            raise NotFoundError(f"unknown_{self.kind}", f"there is no {self.kind} {record_id}; POST it again")
        return decode(value)

    def summary(self, record_id: str) -> dict[str, Any]:
        return self._read(self.kind, record_id)

    def body(self, record_id: str) -> dict[str, Any]:
        return self._read(f"{self.kind}_body", record_id)

    def page(self, cursor: str, limit: int) -> tuple[list[Any], str | None]:
        keys = self.store.keys(f"{self.kind}/", f"{self.kind}/{cursor}", limit + 1)
        found = [decode(value) for key in keys[:limit] if (value := self.store.read(key))]
        return found, keys[limit - 1].partition("/")[2] if len(keys) > limit else None

    def delete(self, record_id: str) -> None:
        self.summary(record_id)
        self.store.write({f"{self.kind}/{record_id}": None, f"{self.kind}_body/{record_id}": None})
