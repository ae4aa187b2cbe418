"""What the examples share: a client for the URL on the command line, and the handling of errors."""

import os
import sys
from typing import TypeVar

from ratesmith_client import AuthenticatedClient, Client
from ratesmith_client.models import MarketRef, Problem

T = TypeVar("T")

DEMO = MarketRef(name="demo", date="2026-06-15")


def connect() -> Client | AuthenticatedClient:
    url = sys.argv[1] if len(sys.argv) > 1 else "http://127.0.0.1:8000"
    key = os.environ.get("RATESMITH_CLIENT_KEY")
    return AuthenticatedClient(url, token=key) if key else Client(url)


def expect(reply: T | Problem | None) -> T:
    """A failure is returned as a `Problem`, and not raised."""
    if isinstance(reply, Problem):
        sys.exit(f"{reply.code}: {reply.detail}")
    if reply is None:
        sys.exit("the reply is not Ratesmith's")
    return reply
