"""Time a whole command, and watch its memory."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path
from statistics import median
from typing import NamedTuple

ROOT = Path(__file__).parent.parent


class Cost(NamedTuple):
    seconds: float
    megabytes: float
    printed: str


def railload(*arguments: object) -> list[str]:
    return [sys.executable, "-m", "railload", *map(str, arguments)]


def measure(command: Sequence[str], folder: Path, **variables: str) -> Cost:
    """Memory is the peak of the command's largest process."""
    environment = {**os.environ, "PYTHONPATH": str(ROOT), **variables}
    environment.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed package has its bytecode

    with tempfile.TemporaryFile("w+") as out, tempfile.TemporaryFile("w+") as errors:
        began = time.perf_counter()
        process = subprocess.Popen(command, cwd=folder, env=environment, stdout=out, stderr=errors)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - began
        process.returncode = os.waitstatus_to_exitcode(status)
        out.seek(0)
        errors.seek(0)
        if process.returncode:
            raise SystemExit(f"{' '.join(command)} failed:\n{errors.read()}")
        return Cost(seconds, usage.ru_maxrss / 1024, out.read())


def typical(costs: Sequence[Cost]) -> Cost:
    """The median time and the highest memory."""
    seconds, megabytes, printed = zip(*costs, strict=True)
    return Cost(median(seconds), max(megabytes), printed[0])
