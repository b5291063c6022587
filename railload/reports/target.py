"""Check a report's name before the work that it reports. This loads nothing heavy."""

from pathlib import Path

from railload.results.publishing import require_writable
from simcore.errors import InputError


def require_report_name(path: Path, force: bool) -> None:
    # The ending also keeps a slip with --force from replacing a result or a scenario.
    if path.suffix.lower() not in {".html", ".htm"}:
        raise InputError(f"{path}: a report is an HTML file. End its name in .html.")
    require_writable(path, force)
