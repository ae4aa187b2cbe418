from ratesmith.tuning import tune_process

tune_process()

from contextlib import ExitStack

import pytest
from fastapi.testclient import TestClient

from ratesmith.api.app import create_app
from ratesmith.autodiff.compilation import keep_compilations_in
from ratesmith.settings import Settings
from tests.support import owners, processes
from tests.support.service import Service

keep_compilations_in(processes.COMPILED)
owners.install()


@pytest.fixture(autouse=True)
def _owners_checked_afresh():
    owners.solves_seen.clear()


@pytest.fixture(scope="session")
def service(tmp_path_factory):
    """The application in this process, on SQLite, with the demo market."""
    settings = Settings(data_dir=tmp_path_factory.mktemp("data"), compile_cache_dir=processes.COMPILED, warm_up=False)
    with TestClient(create_app(settings), "http://localhost") as client:
        yield Service(client)


@pytest.fixture
def redis_server(tmp_path):
    with processes.RedisServer(tmp_path / "redis") as server:
        yield server


@pytest.fixture(params=["sqlite", "redis"])
def settings(request, tmp_path):
    url = request.getfixturevalue("redis_server").url if request.param == "redis" else None
    return {"redis_url": url, "demo": False}


@pytest.fixture
def replica(settings, tmp_path):
    """Starts another application on the same store, with its own memory."""
    with ExitStack() as stack:

        def start(**more):
            made = Settings(data_dir=tmp_path, compile_cache_dir=processes.COMPILED, warm_up=False, **settings | more)
            return Service(stack.enter_context(TestClient(create_app(made), "http://localhost")))

        yield start
