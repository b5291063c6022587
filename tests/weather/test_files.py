import pytest

from simcore.errors import InputError
from weather.files import FileSet


def test_paths_written_on_windows_are_found(tmp_path):
    (tmp_path / "data").mkdir()
    (tmp_path / "data" / "a.epw").write_text("x")
    files = FileSet(tmp_path)
    assert files.file("data\\a.epw").read() == b"x"
    for pattern in ("data\\*.epw", ".\\data"):
        assert [file.read() for file in files.matching(pattern)] == [b"x"]


def test_an_escape_in_a_path_is_named(tmp_path):
    with pytest.raises(InputError, match="single quotes"):
        FileSet(tmp_path).file("data\new.csv")
