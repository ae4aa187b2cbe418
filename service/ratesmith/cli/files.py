"""Commands that read and price files, with no server."""

import sys
from contextlib import nullcontext
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from ratesmith.cli.inputs import market_in, market_source, options_from, request_in, sources_at
from ratesmith.cli.output import failing_cleanly, json_bytes
from ratesmith.cli.serving import read_settings, start_engine
from ratesmith.errors import RatesmithError


class Kind(StrEnum):
    QUOTES, VOLS, FIXINGS, TRADES, HISTORY = "quotes", "vols", "fixings", "trades", "history"


class Format(StrEnum):
    TABLE, CSV, JSON = "table", "csv", "json"


def _reading(text: str) -> Any:
    return typer.Option(help=text, rich_help_panel="Reading files")


_SCALES = "decimal, percent or basis_points"
Encoding = Annotated[str | None, _reading("Of text with no byte-order mark, such as cp1252.")]
Separator = Annotated[str | None, _reading("comma, semicolon, tab, pipe or space.")]
Sheet = Annotated[list[str] | None, _reading("Of a workbook. May be repeated. By default the first visible one.")]
DecimalMark = Annotated[str | None, _reading("point or comma, if no number in the file shows which.")]
DateOrder = Annotated[str | None, _reading("day_first or month_first, if no date in the file shows which.")]
RatesIn = Annotated[str | None, _reading(f"{_SCALES}, for rates that the file gives no unit.")]
IgnoreColumns = Annotated[list[str] | None, _reading("The heading of a column to leave out. May be repeated.")]
Index = Annotated[str | None, _reading("For the files and lines that name none.")]
MarketDate = Annotated[str | None, typer.Option(help="The market date, as YYYY-MM-DD. By default the quotes' own.")]
VolUnit = Annotated[str | None, _reading("normal or lognormal, if the file does not say.")]
VolsIn = Annotated[str | None, _reading(f"{_SCALES}, for vols that the file gives no unit.")]
IgnoreWords = Annotated[
    list[str] | None, _reading("A word of a title or heading that changes nothing. May be repeated.")
]
DaysIn = Annotated[str | None, _reading("business or calendar, for tenors such as 90D.")]
VolsOf = Annotated[str | None, _reading("cap or swaption, for a grid with strikes across.")]
SwapTenor = Annotated[str | None, _reading("Such as 10Y, for a grid of swaption smiles by expiry.")]
Shift = Annotated[float | None, _reading("Of lognormal vols, as a decimal.")]


def import_files(
    context: typer.Context,
    kind: Annotated[Kind, typer.Argument(help="What the files hold.")],
    files: Annotated[list[Path], typer.Argument(help="CSV or XLSX files.")],
    date: MarketDate = None,
    index: Index = None,
    encoding: Encoding = None,
    separator: Separator = None,
    sheet: Sheet = None,
    decimal_mark: DecimalMark = None,
    date_order: DateOrder = None,
    rates_in: RatesIn = None,
    ignore_columns: IgnoreColumns = None,
    vol_unit: VolUnit = None,
    vols_in: VolsIn = None,
    shift: Shift = None,
    ignore_words: IgnoreWords = None,
    days_in: DaysIn = None,
    vols_of: VolsOf = None,
    swap_tenor: SwapTenor = None,
) -> None:
    """Read files, and print the JSON that /v1/imports would reply."""
    from ratesmith.imports.options import MarketOptions
    from ratesmith.imports.readers import READERS

    read, schema = READERS[kind]
    with failing_cleanly():
        for name in MarketOptions.model_fields.keys() - schema.model_fields.keys():
            if context.params[name] is not None:
                raise RatesmithError("invalid_request", f"--{name.replace('_', '-')} does not apply to {kind}")
        typer.echo(json_bytes(read(sources_at(files), options_from(schema, context.params))), nl=False)


def price(
    context: typer.Context,
    trades: Annotated[list[Path], typer.Argument(help="CSV or XLSX files, or JSON: a list of trades or a request.")],
    market: Annotated[
        list[Path],
        typer.Option("--market", "-m", help="demo, a JSON snapshot, or quotes, vols or fixings. Repeatable."),
    ],
    date: MarketDate = None,
    measures: Annotated[list[str] | None, typer.Option("--measures", help="Such as delta,vega,theta.")] = None,
    detail: Annotated[str | None, typer.Option(help="trade, total (the book's risk only) or summary.")] = None,
    on_error: Annotated[str | None, typer.Option(help="fail, or skip to go on past trades that fail.")] = None,
    format: Annotated[
        Format | None,
        typer.Option(case_sensitive=False, help="By default a table on a terminal, JSON for a .json output, else CSV."),
    ] = None,
    output: Annotated[Path | None, typer.Option("--output", "-o", help="By default standard output.")] = None,
    index: Index = None,
    encoding: Encoding = None,
    separator: Separator = None,
    sheet: Sheet = None,
    trade_sheet: Annotated[list[str] | None, _reading("As --sheet, which is for the market's files.")] = None,
    decimal_mark: DecimalMark = None,
    date_order: DateOrder = None,
    rates_in: RatesIn = None,
    trade_rates_in: Annotated[str | None, _reading("As --rates-in, which is for the market's files.")] = None,
    ignore_columns: IgnoreColumns = None,
    vol_unit: VolUnit = None,
    vols_in: VolsIn = None,
    shift: Shift = None,
    ignore_words: IgnoreWords = None,
    days_in: DaysIn = None,
    vols_of: VolsOf = None,
    swap_tenor: SwapTenor = None,
    group_by: Annotated[str | None, typer.Option(help="A tag, for totals by its values.")] = None,
) -> None:
    """Price files of trades on a market from files."""
    start_engine(read_settings())
    from rich.console import Console

    from ratesmith.cli.table import print_table
    from ratesmith.imports.csv_export import to_csv
    from ratesmith.valuation.pricing import price_inline

    with failing_cleanly():
        request = request_in(sources_at(trades), {**context.params, "sheet": trade_sheet, "rates_in": trade_rates_in})
        request["market"] = market_in([market_source(path, date) for path in market], context.params)
        if measures:
            request["measures"] = [name.strip() for names in measures for name in names.split(",")]
        settings = {"detail": detail, "on_error": on_error, "group_by": group_by}
        request |= {name: value for name, value in settings.items() if value}
        priced, format = price_inline(request), format or _usual_format(output)
        if format == Format.TABLE:
            with output.open("w", encoding="utf-8") if output else nullcontext() as file:
                print_table(priced, Console(file=file, width=None if sys.stdout.isatty() and not file else 160))
            return
        with_totals = str(request.get("detail")).lower() in ("total", "summary")
        content = json_bytes(priced) if format == Format.JSON else to_csv(priced, with_totals)
        if output:
            output.write_bytes(content)
        else:
            typer.echo(content, nl=False)


def _usual_format(output: Path | None) -> Format:
    if output is None:
        return Format.TABLE if sys.stdout.isatty() else Format.CSV
    return Format.JSON if output.suffix.lower() == ".json" else Format.CSV
