import errno
import json
import os
from dataclasses import dataclass
from pathlib import Path
from types import SimpleNamespace

import psutil
import pytest
from hypothesis import HealthCheck, Phase, settings

from railload.cli.app import main
from railload.studies import cores

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=30,
    phases=[Phase.explicit, Phase.generate],  # shrinking a failure can take minutes
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

ROOT = Path(__file__).parent.parent


def pytest_addoption(parser):
    parser.addoption("--no-fork", action="store_true", help="Share work among threads, as Windows.")


@pytest.fixture(scope="session", autouse=True)
def _file_rules_of_windows(tmp_path_factory):
    """In every test's folder, a file that is open can be neither deleted nor renamed."""
    base = str(tmp_path_factory.getbasetemp())

    def refusing(action):
        def call(*paths, **options):
            ours = {path for path in map(os.path.abspath, map(os.fsdecode, paths)) if base in path}
            if ours and ours & {file.path for file in psutil.Process().open_files()}:
                first, *second = map(os.fspath, paths)
                raise PermissionError(errno.EACCES, "The file is in use", first, None, *second)
            return action(*paths, **options)

        return call

    with pytest.MonkeyPatch.context() as patch:
        for name in ("unlink", "remove", "rename", "replace"):
            patch.setattr(os, name, refusing(getattr(os, name)))
        yield


@pytest.fixture
def no_fork(monkeypatch):
    monkeypatch.setattr(cores, "sys", SimpleNamespace(platform="win32"))
    monkeypatch.delattr(os, "fork", raising=False)


@pytest.fixture(autouse=True)
def _no_fork_if_asked(request):
    if request.config.getoption("--no-fork"):
        request.getfixturevalue("no_fork")


@pytest.fixture(scope="session")
def cases():
    """The folder of scenarios with answers from outside railload."""
    return ROOT / "tests" / "cases"


@pytest.fixture(scope="session")
def data():
    """The folder of real weather and route files, which may not be redistributed."""
    if not os.environ.get("RAILLOAD_TEST_DATA"):
        pytest.skip("RAILLOAD_TEST_DATA does not name the folder of real weather and route files")
    return Path(os.environ["RAILLOAD_TEST_DATA"]).absolute()


@pytest.fixture(scope="session")
def child_env():
    """The environment in which `python -m railload` runs this tree from any folder."""
    return {**os.environ, "PYTHONPATH": str(ROOT)}


@dataclass
class Outcome:
    code: int
    out: str
    err: str

    @property
    def json(self):
        assert self.code == 0, self.err
        return json.loads(self.out)


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Run a command in this process, with an empty folder as the working one."""
    monkeypatch.chdir(tmp_path)

    def call(*arguments):
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        return Outcome(stop.value.code, *capsys.readouterr())

    return call
