import os
import sys

import pytest

from tests.support.processes import ROOT, Server

CLIENT = ROOT / "openapi" / "python"
sys.path.insert(0, str(CLIENT))


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("sdk")) as server:
        yield server


@pytest.fixture(scope="session")
def user_environment():
    """For a user's programs: the client can be imported, and loopback goes through no proxy."""
    inherited = {name: value for name, value in os.environ.items() if not name.startswith("RATESMITH_")}
    return inherited | {"PYTHONPATH": str(CLIENT), "no_proxy": "127.0.0.1", "NO_PROXY": "127.0.0.1"}
