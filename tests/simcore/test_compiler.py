import errno
import os
import shutil
import subprocess
import sys
from pathlib import Path

import numba
import pytest

import simcore
from simcore.compile_cache import Cache

CALLER = """
from simcore.callee import figure
from simcore.compiler import compiled

@compiled
def answer():
    return figure()
"""
CALLEE = """
from simcore.compiler import inlined

@inlined
def figure():
    return {}
"""
REPORT = """
import sys
from simcore.caller import answer
print(answer(), sum(answer.stats.cache_hits.values()), "scipy.linalg" in sys.modules)
"""


@pytest.fixture
def report(tmp_path):
    package = tmp_path / "simcore"
    package.mkdir()
    (package / "__init__.py").touch()
    for name in ("compiler.py", "compile_cache.py"):
        shutil.copy(Path(simcore.__file__).with_name(name), package)
    (package / "caller.py").write_text(CALLER)

    def call(figure):
        (package / "callee.py").write_text(CALLEE.format(figure))
        command = [sys.executable, "-B", "-c", REPORT]
        return subprocess.check_output(command, cwd=tmp_path, text=True).split()

    return call


def test_the_cache_serves_quickly_until_a_callee_in_another_file_changes(report):
    assert report(1)[:2] == ["1", "0"]
    assert report(1) == ["1", "1", "False"]
    assert report(2)[:2] == ["2", "0"]


ALLOCATING = """
import numba, numpy
from simcore.compile_cache import Cache

def ones(count):
    return numpy.ones(count).sum()

dispatcher = numba.njit(ones)
dispatcher._cache = Cache(ones)
print(dispatcher(3), sum(dispatcher.stats.cache_hits.values()))
"""


def test_cached_code_that_calls_numbas_runtime_finds_it_started(tmp_path):
    (script := tmp_path / "allocating.py").write_text(ALLOCATING)
    printed = [subprocess.check_output([sys.executable, script], text=True) for _ in range(2)]
    assert [each.split() for each in printed] == [["3.0", "0"], ["3.0", "1"]]


def doubled(number):
    return 2 * number


@pytest.fixture
def served(tmp_path, monkeypatch):
    """Call a function as a new process would, and say whether the cache served."""
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))

    def call():
        dispatcher = numba.njit(doubled)
        dispatcher._cache = Cache(doubled)
        assert dispatcher(21) == 42
        return bool(dispatcher.stats.cache_hits)

    return call


def test_cached_code_is_refused_to_compiled_callers(served):
    served()
    dispatcher = numba.njit(doubled)
    dispatcher._cache = Cache(doubled)
    with pytest.raises(Exception, match="unfit for linking"):
        numba.njit(lambda: dispatcher(len("ab")))()


DAMAGE = {
    "empty": lambda content: b"",
    "cut": lambda content: content[: len(content) // 2],
    "zeroed": lambda content: content[:200] + bytes(100) + content[300:],
}


@pytest.mark.parametrize("ending", ["nbi", "nbc"])
@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_cache_is_compiled_again_and_mended(served, tmp_path, ending, damage):
    served()
    (file,) = tmp_path.rglob(f"*.{ending}")
    file.write_bytes(DAMAGE[damage](file.read_bytes()))
    assert [served(), served()] == [False, True]


def test_a_full_disk_under_the_cache_is_passed_over(served, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "replace", full)
    assert [served(), served()] == [False, False]
