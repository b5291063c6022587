"""From a result to its report's file."""

import os
import warnings
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import Literal

import matplotlib.style

from railload import __version__
from railload.plots.lettering import MissingFontWarning
from railload.plots.saving import inline_svg, save
from railload.reports.journey import journey_page
from railload.reports.measured import calibration_page
from railload.reports.page import Chart, Page
from railload.reports.sizing import sizing_page
from railload.reports.sweep import sweep_page
from railload.reports.target import require_report_name
from railload.reports.templates import template
from railload.reports.truncation import truncation_page
from railload.results.publishing import publishing, require_writable
from railload.results.reader import open_results
from railload.results.result import Result, contents_of
from simcore.errors import InputError

_STUDIES = {
    "calibrate": calibration_page,
    "size": sizing_page,
    "sweep": sweep_page,
    "truncation": truncation_page,
}
_STYLE = {"font.size": 9, "axes.labelsize": 8.5}


def report(
    result: Result | str | os.PathLike[str],
    output: str | os.PathLike[str],
    *,
    force: bool = False,
    case: int | None = None,
    figures: str | os.PathLike[str] | None = None,
    figure_format: Literal["png", "svg", "pdf"] = "png",
) -> list[Path]:
    """Write a result, or a result file, as one HTML file that works offline and prints on A4.

    `case` reports one case of a study as a journey. With `figures`, each plot is also saved in
    that folder. Files are replaced only with `force`. Returns those written, the report first.
    """
    require_report_name(Path(output), force)
    contents = contents_of(result if isinstance(result, Result) else open_results(result))
    # Every plot asks for the rows, and they are read once.
    result = Result(replace(contents, read_rows=lru_cache(1)(contents.read_rows)))
    page = _page(result, case)
    charts = [each for part in page.sections for each in part.blocks if isinstance(each, Chart)]
    files = _figure_files(Path(figures), charts, figure_format, force) if figures else {}
    pictures = {}
    # The user's own matplotlib settings are for their plots, and would upset this layout.
    with matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings():
        if not files or figure_format == "svg":  # the browser's fonts serve
            warnings.simplefilter("ignore", MissingFontWarning)
        for chart in charts:
            figure = chart.figure()
            pictures[chart.name] = inline_svg(figure, chart.name)
            if files:
                save(figure, files[chart.name], force=force)
    file = contents.path.name if contents.path else ""
    title = contents.scenario.get("title") or Path(file).stem or page.kind
    text = template("page.html").render(
        page=page, pictures=pictures, title=title, file=file, version=__version__
    )
    with publishing(output, force) as draft:
        draft.path.write_text(text, encoding="utf-8", errors="replace")
    return [Path(output), *files.values()]


def _page(result: Result, case: int | None) -> Page:
    kind = contents_of(result).kind
    if kind == "run" or case is not None:
        return journey_page(result, case)
    if kind in _STUDIES:
        return _STUDIES[kind](result)
    raise InputError(f'there is no report for a result of the kind "{kind}". Upgrade railload.')


def _figure_files(folder: Path, charts: list[Chart], ending: str, force: bool) -> dict[str, Path]:
    if ending not in {"png", "svg", "pdf"}:
        raise InputError(f'figures cannot be saved as "{ending}". Choose png, svg or pdf.')
    try:
        folder.mkdir(exist_ok=True)
    except OSError as error:
        raise InputError(
            f"{folder}: this folder cannot be made ({error.strerror}). Choose another."
        ) from None
    files = {chart.name: folder / f"{chart.name}.{ending}" for chart in charts}
    for file in files.values():
        require_writable(file, force)
    return files
