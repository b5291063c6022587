"""Run every comparison with an outside answer, and write docs/validation.md."""

import argparse
import os
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks import energyplus
from benchmarks.validation.checks import checks_table
from benchmarks.validation.inputs import ROOT
from benchmarks.validation.page.whole import page
from benchmarks.validation.peer.runs import Peer


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.validation", description=__doc__)
    parser.add_argument("--output", type=Path, default=ROOT / "docs" / "validation.md")
    parser.add_argument(
        "--keep", type=Path, metavar="FOLDER", help="keep EnergyPlus's results here, and reuse them"
    )
    options = parser.parse_args()
    energyplus.version()  # refuses at once if it is missing
    options.output.parent.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory() as scratch, ThreadPoolExecutor(os.cpu_count()) as pool:
        folder = options.keep or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        text, checks = page(Peer(folder), pool, options.output.parent)
    options.output.write_text(text, encoding="utf-8")
    print(f"Wrote {options.output}")
    if missed := [check for check in checks if not check.passed]:
        sys.exit(f"Beyond their tolerance:\n{checks_table(missed)}")


if __name__ == "__main__":
    main()
