"""The `ratesmith` command. Commands import the engine when they run, so that `--help` stays quick."""

import typer

from ratesmith.cli import files, jobs, serving

app = typer.Typer(
    help="Prices and risk for interest-rate derivatives.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
app.command()(serving.serve)
app.command()(serving.worker)
app.command()(serving.health)
app.command()(serving.openapi)
app.command("import")(files.import_files)
app.command()(files.price)
app.command()(jobs.submit)
