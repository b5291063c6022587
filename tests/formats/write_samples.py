"""Write the sample files of the current format: `python tests/formats/write_samples.py`.

Run it for a new format version, and never once that version is released.
"""

import contextlib
import gzip
import re
from pathlib import Path

import railload
from railload.results.layout import FORMAT_VERSION

HERE = Path(__file__).parent


def write_samples(folder):
    if not folder.exists():
        folder.mkdir()
        for name in ("scenario.toml", "timetable.csv"):
            text = (HERE / str(FORMAT_VERSION - 1) / name).read_text(encoding="utf-8")
            text = re.sub(r"version \d+", f"version {FORMAT_VERSION}", text)
            (folder / name).write_text(text, encoding="utf-8")
    with contextlib.chdir(folder):
        railload.run("scenario.toml", "run.h5", force=True)
        vary = {"occupancy.passengers": [50, 900]}  # the second case fails
        railload.sweep("scenario.toml", vary, output="sweep.h5", force=True)
        railload.size("scenario.toml", output="size.h5", force=True)
        railload.truncation("scenario.toml", "truncation.h5", terms=[5], force=True)
        for path in map(Path, ("sweep.h5", "size.h5", "truncation.h5")):
            path.with_suffix(".h5.gz").write_bytes(gzip.compress(path.read_bytes(), mtime=0))
            path.unlink()


if __name__ == "__main__":
    write_samples(HERE / str(FORMAT_VERSION))
