"""The `railload` command."""

import os
from typing import Annotated

import typer

from railload import __version__
from railload.cli.calibrate import calibrate
from railload.cli.check import check
from railload.cli.compare import compare
from railload.cli.envelope import envelope
from railload.cli.examples import init, list_bundled
from railload.cli.export import export
from railload.cli.guard import guarded, with_outputs_checked
from railload.cli.heater import heater
from railload.cli.report import report
from railload.cli.route import route
from railload.cli.run import run
from railload.cli.section import section
from railload.cli.size import size
from railload.cli.sweep import sweep
from railload.cli.truncation import truncation
from railload.cli.wall import wall
from railload.cli.weather import weather

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for command in (
    *(run, size, sweep, truncation, calibrate, compare, report, export),
    *(wall, envelope, section, heater),
    *(weather, route, check, init),
):
    app.command()(with_outputs_checked(command))
app.command("list")(list_bundled)


def _show_version(asked: bool) -> None:
    if asked:
        print(f"railload {__version__}")
        raise typer.Exit


@app.callback()
def _railload(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version.")
    ] = False,
) -> None:
    """Heating and cooling load of a railway car on a journey.

    Try: railload run beijing-guangzhou
    """


def main(arguments: list[str] | None = None) -> None:
    # The matrices here are tiny, and idle BLAS threads would take a core from a sweep.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    with guarded():
        app(arguments, prog_name="railload")
