"""`railload report`, and the option `--report` of the commands that make results."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from railload.cli.options import AsJson, Force
from railload.cli.printing import print_json, print_warnings
from railload.results.publishing import free_name
from simcore.errors import InputError

if TYPE_CHECKING:
    from railload.results.result import Result

ReportFile = Annotated[
    Path | None,
    typer.Option("--report", metavar="FILE.html", help="Also write a report with plots."),
]


class FigureFormat(StrEnum):
    png = "png"
    svg = "svg"
    pdf = "pdf"


@contextmanager
def reported(result: "Result", path: Path | None, force: bool, as_json: bool) -> Iterator[None]:
    """Print a result inside this. The report is written first, and the warnings come last."""
    failure = None
    if path is not None:
        from railload.reports import writing

        try:
            writing.report(result, path, force=force)
        except InputError as error:
            failure = error  # the findings may have taken minutes, so they are still shown
    yield
    if path is not None and not as_json and not failure:
        print(f"The report is in {path}")
    print_warnings(result.summary["warnings"])
    if failure:
        raise failure


def report(
    file: Annotated[
        Path,
        typer.Argument(metavar="FILE.h5", help="The result of run, size, sweep or truncation."),
    ],
    output: Annotated[
        Path | None,
        typer.Option(
            "-o", "--output", metavar="FILE.html", help="Left out, a free name is picked."
        ),
    ] = None,
    case: Annotated[
        int | None, typer.Option(help="Report one case of a study as a journey, counted from 0.")
    ] = None,
    figures: Annotated[
        Path | None, typer.Option(metavar="FOLDER", help="Also save each plot in this folder.")
    ] = None,
    figure_format: Annotated[
        FigureFormat, typer.Option(help="The kind of file for --figures.")
    ] = FigureFormat.png,
    force: Force = False,
    as_json: AsJson = False,
) -> None:
    """Write a result as one HTML file with plots, which works offline and prints on A4."""
    from railload.plots.lettering import MissingFontWarning
    from railload.reports import writing

    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", MissingFontWarning)
        page, *pictures = writing.report(
            file,
            output or free_name(Path(f"{file.stem}.html")),
            force=force,
            case=case,
            figures=figures,
            figure_format=figure_format.value,
        )
    notes = list(dict.fromkeys(str(warning.message) for warning in caught))
    if as_json:
        print_json({"output": str(page), "figures": list(map(str, pictures)), "warnings": notes})
    else:
        if pictures:
            print(f"{len(pictures)} figures are in {figures}")
        print(f"The report is in {page}")
    print_warnings(notes)
