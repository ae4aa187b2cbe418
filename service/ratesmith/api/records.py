"""What the routes for stored things have in common: ids and pages."""

from collections.abc import Sequence
from typing import Annotated, Any

from fastapi import Path, Query

Cursor = Annotated[str, Query(pattern=r"^[A-Za-z0-9_./-]{0,100}$", description="The previous page's `next_cursor`.")]
Limit = Annotated[int, Query(ge=1, le=1000, description="The most entries on a page.")]


def id_from(source: str) -> Any:
    return Path(pattern=r"^[A-Za-z0-9_-]{1,64}$", description=f"From the reply to the {source}.")


def page(name: str, entries: Sequence[object], cursor: str | None) -> dict[str, object]:
    return {name: entries, **({"next_cursor": cursor} if cursor else {})}
