"""Logs as one JSON object a line. A caller's text is only ever a value in it, so it cannot forge a line."""

import datetime
import json
import logging
from contextvars import ContextVar

request_id: ContextVar[str | None] = ContextVar("request_id", default=None)

# Whatever else a record holds came from `extra`, apart from uvicorn's coloured copy and Celery's copy of the task.
_NOT_EXTRA = {*vars(logging.makeLogRecord({})), "message", "asctime", "color_message", "data"}
_encode = json.JSONEncoder(default=str).encode  # escapes all but ASCII, and so every kind of line break


class JsonFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        entry = {
            "time": datetime.datetime.fromtimestamp(record.created, datetime.UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "logger": record.name,
            "message": record.getMessage(),
        }
        if (current := request_id.get()) is not None:
            entry["request_id"] = current
        entry |= {name: value for name, value in vars(record).items() if name not in _NOT_EXTRA}
        if record.exc_info:
            entry["exception"] = self.formatException(record.exc_info)
        return _encode(entry)


def log_as_json(level: str) -> None:
    """To standard error. Libraries other than the server report only warnings."""
    handler, number = logging.StreamHandler(), logging.getLevelNamesMapping()[level.upper()]
    handler.setFormatter(JsonFormatter())
    logging.basicConfig(handlers=[handler], level=max(number, logging.WARNING), force=True)
    logging.captureWarnings(True)
    for name in ("ratesmith", "uvicorn"):
        logging.getLogger(name).setLevel(number)
