"""The command that runs a request as a job on a server."""

import os
import time
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import orjson
import typer

from ratesmith.cli.inputs import json_in
from ratesmith.cli.output import failing_cleanly, json_bytes
from ratesmith.errors import RatesmithError, UnavailableError

if TYPE_CHECKING:
    import httpx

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
        body = _job_in(file, type)
        with _connect(url) as client:
            job = _call(client, "POST", "/v1/jobs", body)
            try:
                job = _follow(client, job, retry_seconds)
            except KeyboardInterrupt:
                _call(client, "DELETE", f"/v1/jobs/{job['id']}")
                typer.echo(f"cancelled job {job['id']}", err=True)
                raise typer.Exit(INTERRUPTED) from None
        if job["status"] != "succeeded":
            cause = f"failed: {job['error']['detail']}" if "error" in job else "was cancelled"
            raise RatesmithError(job["status"], f"job {job['id']} {cause}")
        typer.echo(json_bytes(job["result"]), nl=False)


def _job_in(file: Path, type: str) -> bytes:
    document = json_in(file.read_bytes(), file.name)
    is_job = isinstance(document, dict) and "request" in document
    return orjson.dumps(document if is_job else {"type": type, "request": document})


def _connect(url: str) -> "httpx.Client":
    import httpx

    headers = {"Content-Type": "application/json"}
    if key := os.environ.get("RATESMITH_CLIENT_KEY", "").strip():
        if not (key.isascii() and key.isprintable()):  # httpx would quote the key in its error
            raise RatesmithError("invalid_key", "RATESMITH_CLIENT_KEY has characters that no key has")
        headers["Authorization"] = f"Bearer {key}"
    try:
        if httpx.URL(url).scheme in ("http", "https"):
            # The server plans a job before it replies, which takes a while for a large book.
            return httpx.Client(base_url=url, headers=headers, timeout=httpx.Timeout(300, connect=10))
    except httpx.InvalidURL:
        pass
    raise RatesmithError("invalid_url", "--url is not a URL such as http://127.0.0.1:8000")


def _call(client: "httpx.Client", method: str, path: str, body: bytes | None = None) -> Any:
    """The job that the server replies with. Failures that may pass are `UnavailableError`."""
    import httpx

    server = client.base_url.netloc.decode()
    try:
        response = client.request(method, path, content=body)
    except httpx.RequestError as error:
        raise UnavailableError("unreachable", f"no reply from {server}: {error}") from None
    status = response.status_code
    if status == 204 and method == "DELETE":
        return None
    try:
        content = orjson.loads(response.content)
    except orjson.JSONDecodeError:
        content = None
    content = content if isinstance(content, dict) else {}
    if response.is_success and {"id", "status", "progress"} <= content.keys():
        return content
    detail = content.get("detail", "this is not Ratesmith's reply; check --url")
    hint = " (the key is read from RATESMITH_CLIENT_KEY)" if status in (401, 403) else ""
    kind = UnavailableError if status in (429, 502, 503, 504) else RatesmithError
    raise kind("refused", f"{server} replied {status}: {detail}{hint}")


def _follow(client: "httpx.Client", job: Any, retry_seconds: float) -> Any:
    """Polls until the job ends. A job outlives a restart of the server, so the wait does too."""
    from rich.console import Console
    from rich.progress import Progress, TimeElapsedColumn

    console, path = Console(stderr=True), f"/v1/jobs/{job['id']}"
    columns = *Progress.get_default_columns()[:-1], TimeElapsedColumn()
    with Progress(*columns, console=console, transient=True, disable=not console.is_terminal) as bar:
        task, pause, heard = bar.add_task(f"job {job['id']}", total=1), 0.05, time.monotonic()
        while True:
            try:
                job, heard = _call(client, "GET", path), time.monotonic()
                bar.update(task, completed=job["progress"], description=f"job {job['id']} {job['status']}")
                if "finished_at" in job:
                    return job
            except UnavailableError as error:
                if time.monotonic() - heard >= retry_seconds:
                    raise RatesmithError(error.code, f"{error.detail}; the job may still end, at {path}") from None
            time.sleep(pause := min(1.5 * pause, 1.0))
