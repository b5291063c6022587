import subprocess
import sys

import pandas as pd
import pytest

import railload
from railload.results import export, reader, result

EXAMPLE = "beijing-guangzhou"


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    """Cases of unequal length, of which the last alone has a surface, and a name beyond ASCII."""
    path = tmp_path_factory.mktemp("export") / "s.h5"
    hatch = {"facing": "up", "area_m2": 1, "construction": "roof"}
    grid = {"vehicle.surfaces.hatch": [None, hatch], "route.speed_factor": [1.3, 1.0]}
    return railload.sweep(EXAMPLE, grid | {"title": ["a", "Łódź"]}, path, workers=1)


@pytest.mark.parametrize(("name", "read"), [("r.csv", pd.read_csv), ("r.xlsx", pd.read_excel)])
def test_an_export_in_pieces_is_the_whole_table(name, read, study, cli, monkeypatch, tmp_path):
    whole = study.to_dataframe()
    monkeypatch.setattr(reader._StoredRows, "_BLOCK_VALUES", 12)
    monkeypatch.setattr(result, "_ROWS_PER_FRAME", 12)
    assert max(map(len, result.frames_of(study))) == 12
    assert cli("export", study.path, "-o", name, "--json").json["rows"] == len(whole)
    table = read(name)
    assert list(table) == list(whole) and list(table["title"]) == list(whole["title"])
    assert list(table["time"]) == [time.isoformat() for time in whole["time"]]
    numbers = whole.select_dtypes("number")
    pd.testing.assert_frame_equal(table[list(numbers)].astype(float), numbers.astype(float))
    assert (tmp_path / name).read_bytes().count(b"\xef\xbb\xbf") == 1 or name == "r.xlsx"


def test_too_many_rows_for_a_sheet_are_found_before_any_is_written(study, cli, monkeypatch):
    monkeypatch.setattr(export, "_MOST_XLSX_ROWS", 30)
    monkeypatch.setattr(export, "_write_xlsx", pytest.fail)
    outcome = cli("export", study.path, "-o", "r.xlsx")
    assert outcome.code == 2 and "Export to .csv" in outcome.err


def test_a_full_disk_under_a_workbook_gives_one_line(study, tmp_path, child_env):
    resource = pytest.importorskip("resource")
    done = subprocess.run(
        [sys.executable, "-m", "railload", "export", study.path, "-o", "r.xlsx"],
        cwd=tmp_path, env=child_env, capture_output=True, text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000)),
    )  # fmt: skip
    (message,) = done.stderr.splitlines()
    assert done.returncode == 2 and "Free some space" in message and not any(tmp_path.iterdir())
