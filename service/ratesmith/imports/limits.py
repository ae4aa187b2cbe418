"""How much one import may hold."""

from ratesmith.errors import TooLargeError

MAX_FILES = 20
MAX_ROWS = 200_000
MAX_COLUMNS = 500
MAX_CELLS = 2_000_000
MAX_CELL_LENGTH = 10_000
MAX_UNPACKED_BYTES = 100 << 20
HEADER_WITHIN = 50  # rows that are not empty


def check_size(count: int, limit: int, what: str, remedy: str = "split it, or remove what is not needed") -> None:
    if count > limit:
        raise TooLargeError("too_large", f"there are more than {limit:,} {what}; {remedy}")
