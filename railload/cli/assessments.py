"""What the commands `wall`, `section`, `envelope` and `heater` share."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from railload.cli.printing import print_blocks, print_json, print_warnings
from railload.findings.shown import blocks_of

if TYPE_CHECKING:
    from railload.assessment.result import Assessment

OutsideTemp = Annotated[
    float, typer.Option(help="The outdoor air. The default is EN 13129's zone II, second-hand.")
]
InsideTemp = Annotated[float, typer.Option(help="The cabin air.")]


def print_assessment(
    result: "Assessment", as_json: bool, output: Path | None = None, written: str = ""
) -> None:
    """`written` says what is in `output`."""
    if as_json:
        print_json(result.summary | ({"output": str(output)} if output else {}))
    else:
        print_blocks([*blocks_of(result), *([f"{written} in {output}"] if output else [])])
    print_warnings(result.warnings)
