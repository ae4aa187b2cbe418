"""The command that runs a request as a job on a server."""

import os
from pathlib import Path
from typing import Annotated, Any

import typer

from ratesmith.cli.inputs import json_in
from ratesmith.cli.output import failing_cleanly, json_bytes
from ratesmith.errors import RatesmithError

INTERRUPTED = 130  # as shells report SIGINT


def submit(
    file: Annotated[Path, typer.Argument(help="JSON: the body of a direct call, or a job with its type and request.")],
    url: Annotated[str, typer.Option(envvar="RATESMITH_URL", help="The server.")] = "http://127.0.0.1:8000",
    type: Annotated[str, typer.Option(help="Of a direct call: any type of job, such as price or scenario.")] = "price",
    retry_seconds: Annotated[
        float, typer.Option(min=0, help="Seconds to wait for a server that is lost mid-job.")
    ] = 60,
) -> None:
    """Run a request as a job, and print its result. Ctrl-C cancels it. The key, if any, is RATESMITH_CLIENT_KEY."""
    with failing_cleanly():
        from ratesmith.notebook.connection import Connection, RefusedError

        body, connection = _job_in(file, type), Connection(url, os.environ.get("RATESMITH_CLIENT_KEY"))
        with connection.client:
            try:
                job = connection.submit(body)
                try:
                    job = connection.follow(job, retry_seconds)
                except KeyboardInterrupt:
                    typer.echo(f"cancelled job {job['id']}", err=True)
                    raise typer.Exit(INTERRUPTED) from None
            except RefusedError as error:
                hint = " (the key is read from RATESMITH_CLIENT_KEY)" if error.status in (401, 403) else ""
                detail = f"{connection.server} replied {error.status}: {error.detail}{hint}"
                raise RatesmithError(error.code, detail) from None
        if job["status"] != "succeeded":
            cause = f"failed: {job['error']['detail']}" if "error" in job else "was cancelled"
            raise RatesmithError(job["status"], f"job {job['id']} {cause}")
        typer.echo(json_bytes(job["result"]), nl=False)


def _job_in(file: Path, type: str) -> dict[str, Any]:
    document = json_in(file.read_bytes(), file.name)
    is_job = isinstance(document, dict) and "request" in document
    return document if is_job else {"type": type, "request": document}
