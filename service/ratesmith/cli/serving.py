"""Commands that run the service or describe it."""

import gc
import http.client
import json
import logging
from typing import Annotated

import typer
from pydantic import ValidationError

from ratesmith.settings import Settings

Port = Annotated[int, typer.Option(envvar="RATESMITH_PORT", min=0, max=65535, help="The service's port.")]


def read_settings() -> Settings:
    try:
        return Settings()
    except ValidationError as failure:
        for error in failure.errors():
            typer.echo(f"RATESMITH_{str(error['loc'][0]).upper()}: {error['msg']}", err=True)
        raise typer.Exit(2) from None


def serve(
    host: Annotated[str, typer.Option(envvar="RATESMITH_HOST", help="The address to listen on.")] = "127.0.0.1",
    port: Port = 8000,
) -> None:
    """Serve the HTTP API. Other settings are RATESMITH_* environment variables."""
    import uvicorn

    from ratesmith.api.app import create_app

    logging.basicConfig(format="%(levelname)s: %(message)s")
    logging.getLogger("ratesmith").setLevel(logging.INFO)
    # A request allocates many short-lived objects, and each full collection walks all that JAX has imported.
    gc.freeze()
    gc.set_threshold(50_000, 20, 100)
    uvicorn.run(create_app(read_settings()), host=host, port=port, access_log=False)


def worker() -> None:
    """Run background jobs from the Redis in RATESMITH_REDIS_URL. Start as many as there are cores to spare."""
    settings = read_settings()
    if settings.redis_url is None:
        typer.echo("a worker needs RATESMITH_REDIS_URL; without Redis, the server runs jobs itself", err=True)
        raise typer.Exit(2)
    from ratesmith.jobs.worker import work
    from ratesmith.numerics.kernels import keep_compilations_in

    logging.basicConfig(format="%(levelname)s: %(message)s")
    logging.getLogger("ratesmith").setLevel(logging.INFO)
    keep_compilations_in(settings.compiled_dir)
    gc.freeze()
    gc.set_threshold(50_000, 20, 100)
    work(settings)


def openapi() -> None:
    """Print the OpenAPI schema."""
    from ratesmith.api.app import create_app

    typer.echo(json.dumps(create_app().openapi(), indent=1))


def health(port: Port = 8000) -> None:
    """Exit with 0 if the service on this machine is ready, for a container's health check."""
    connection = http.client.HTTPConnection("127.0.0.1", port, timeout=4)
    try:
        connection.request("GET", "/health/ready")
        status = connection.getresponse().status
    except (OSError, http.client.HTTPException):
        status = None
    raise typer.Exit(0 if status == 200 else 1)
