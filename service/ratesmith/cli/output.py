"""How commands print results and failures."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import orjson
import typer

from ratesmith.errors import RatesmithError

_OPTION = re.compile(
    r"(?<=set )(sheet|index|encoding|shift|date)\b|"
    r"\b(rates_in|vols_in|ignore_columns|vol_unit|date_order|decimal_mark|ignore_words|days_in|vols_of|swap_tenor)\b"
)


def with_flags(message: str) -> str:
    """Spells options as the command does."""
    return _OPTION.sub(lambda option: "--" + option[0].replace("_", "-"), message).replace("the URL", "--url")


@contextmanager
def failing_cleanly() -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise  # Typer ends quietly when the reader has had enough
    except (RatesmithError, OSError) as error:
        detail = error.detail if isinstance(error, RatesmithError) else f"{error.filename}: {error.strerror}"
        typer.echo(f"error: {with_flags(' '.join(detail.split()))}", err=True)
        raise typer.Exit(1) from None


def json_bytes(content: Any) -> bytes:
    return orjson.dumps(content, option=orjson.OPT_INDENT_2 | orjson.OPT_APPEND_NEWLINE)
