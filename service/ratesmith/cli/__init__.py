"""The `ratesmith` command. Commands import the engine when they run, so that `--help` stays quick."""

from importlib.metadata import version
from typing import Annotated

import typer

from ratesmith.cli import files, jobs, serving

app = typer.Typer(
    help="Prices and risk for interest-rate derivatives.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)


def _show_version(asked: bool) -> None:
    if asked:
        typer.echo(version("ratesmith"))
        raise typer.Exit


@app.callback()
def _options(
    _: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    pass


app.command()(serving.serve)
app.command()(serving.worker)
app.command()(serving.health)
app.command()(serving.openapi)
app.command("import")(files.import_files)
app.command()(files.price)
app.command()(jobs.submit)
