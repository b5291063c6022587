"""A faulty machine, an impatient user and the rules of Windows cost no file, and no traceback."""

import ctypes
import errno
import io
import os
import pickle
import signal
import subprocess
import sys
import time
from dataclasses import replace
from pathlib import Path, PureWindowsPath

import pytest

import railload
from railload.cli.app import main
from railload.engine import plan
from railload.studies.sweep import cluster
from scenarios.schema.scenario import origin_of, with_files

EXAMPLE = "beijing-guangzhou"
SWEEP = ("sweep", EXAMPLE, "--vary", "occupancy.passengers=0,50,100", "--workers", "2")


@pytest.fixture
def at_work(monkeypatch):
    """Have this called in place of a command's work."""
    return lambda action: monkeypatch.setattr(plan, "make_plan", lambda *_: action())


def raising(error):
    def action(*_, **__):
        raise error

    return action


def test_a_sweep_runs_and_tidies_up_under_the_rules_of_windows(cli, no_fork):
    with open("held", "w"), pytest.raises(PermissionError):
        os.unlink("held")
    os.unlink("held")
    for options in ([], ["--force"], ["--resume"]):
        assert cli(*SWEEP, "-o", "s.h5", "--json", *options).json["case_count"] == 3
        assert os.listdir() == ["s.h5"]


def test_backslashes_in_options_are_no_escapes(cli, tmp_path):
    cli("init", "own")
    (tmp_path / "own/new").mkdir()
    (tmp_path / "own/timetable.csv").rename(tmp_path / "own/new/timetable.csv")
    names = [r"new\timetable.csv", r".\new\timetable.csv"]
    assert cli("check", "own", "--set", f"route.file={names[0]}").code == 0
    found = cli("sweep", "own", "--vary", f"route.file={','.join(names)}", "--json").json
    assert (found["varied"], found["failed_count"]) == ({"route.file": names}, 0)


def test_paths_of_windows_reach_a_cluster_as_its_own():
    scenario = railload.load(EXAMPLE)
    files = replace(origin_of(scenario).files, folder=PureWindowsPath(r"C:\cars\coach"))
    parcel = cluster._parcel(with_files(scenario, files), None)
    assert b"WindowsPath" not in parcel and b"PosixPath" not in parcel
    assert origin_of(pickle.loads(parcel)[0]).files.folder == Path("C:/cars/coach")


@pytest.mark.parametrize("code_page", ["cp1252", "cp936", "ascii"])
def test_redirected_output_loses_nothing_to_a_code_page(code_page, tmp_path, monkeypatch):
    with open(tmp_path / "out.txt", "w", encoding=code_page) as stream:
        monkeypatch.setattr(sys, "stdout", stream)
        with pytest.raises(SystemExit):
            main(["run", EXAMPLE, "--set", "title=Łódź 北京", "-o", str(tmp_path / "run.h5")])
    text = (tmp_path / "out.txt").read_text(encoding="utf-8")
    assert "Łódź 北京" in text and "CO₂" in text


def test_control_characters_stay_text(cli):
    shown = cli("run", EXAMPLE, "--set", r'title="a\u001b[2Jb\u009bc"').out
    refused = cli("run", "no\x1b[2Jfile").err
    assert r"a\x1b[2Jb\x9bc" in shown and r"no\x1b[2Jfile" in refused
    assert "\x1b" not in shown + refused


def test_a_target_that_another_program_holds_is_named_before_the_work(cli, at_work):
    at_work(pytest.fail)
    with open("run.h5", "w"):
        outcome = cli("run", EXAMPLE, "-o", "run.h5", "--force")
    assert outcome.code == 2 and "may have it open" in outcome.err


def test_a_target_opened_during_the_work_costs_no_result(tmp_path):
    path, held = tmp_path / "run.h5", []
    with pytest.raises(railload.InputError, match=r"opened this file .*run-2\.h5"):
        railload.run(EXAMPLE, path, force=True, progress=lambda _: held.append(path.open("w")))
    for file in held:
        file.close()
    assert railload.open_results(tmp_path / "run-2.h5").summary["peak_cooling_kw"] > 0


@pytest.mark.parametrize(
    "command",
    [
        ("size", "no-such", "-o", "s.h5"),
        ("size", "no-such", "--profiles", "p.csv"),
        ("run", "no-such", "--report", "r.html"),
        ("export", "no-such.h5", "-o", "r.csv"),
        ("compare", "no-such.h5", "-o", "r.csv"),
    ],
)
def test_a_read_only_folder_is_found_before_anything_is_read(command, cli, monkeypatch):
    monkeypatch.setattr(Path, "touch", raising(OSError(errno.EROFS, "Read-only file system")))
    outcome = cli(*command)
    assert outcome.code == 2 and "The folder is read-only" in outcome.err


def test_a_closed_pipe_costs_no_report(tmp_path, child_env):
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run(
        [sys.executable, "-m", "railload", "run", EXAMPLE, "--report", "r.html"],
        cwd=tmp_path, env=child_env, stdout=writer, stderr=subprocess.PIPE, text=True,
    )  # fmt: skip
    os.close(writer)
    assert done.returncode == 0 and "Error" not in done.stderr
    assert (tmp_path / "r.html").stat().st_size > 10_000


def test_a_full_disk_under_standard_output_gives_a_message(cli, monkeypatch):
    class Full(io.StringIO):
        write = raising(OSError(errno.ENOSPC, "No space left on device"))

    monkeypatch.setattr(sys, "stdout", Full())
    outcome = cli("list", "--json")
    assert outcome.code == 2 and "standard output: cannot be written (No space" in outcome.err


@pytest.mark.parametrize(
    ("error", "message"),
    [
        (MemoryError(), "not enough memory"),
        (RuntimeError("can't start new thread"), "not enough memory"),
        (OSError(errno.EIO, "Input/output error", "a.epw"), "a.epw: Input/output error"),
    ],
)
def test_a_failing_machine_gives_a_message(error, message, cli, at_work):
    at_work(raising(error))
    outcome = cli("run", EXAMPLE)
    assert outcome.code == 2 and message in outcome.err


def test_a_fault_of_railload_is_not_hidden(cli, at_work):
    at_work(raising(ZeroDivisionError()))
    with pytest.raises(ZeroDivisionError):
        main(["run", EXAMPLE])


def turned_into_another_error():
    try:
        signal.raise_signal(signal.SIGINT)
    except KeyboardInterrupt:
        raise ImportError("initialization failed") from None


def swallowed_by_a_callback():
    ctypes.CFUNCTYPE(None)(lambda: signal.raise_signal(signal.SIGINT))()
    for _ in range(1000):
        time.sleep(0.01)
    os.mkdir("went on")


@pytest.mark.parametrize("ctrl_c", [turned_into_another_error, swallowed_by_a_callback])
def test_ctrl_c_stops_a_command_quietly_wherever_it_lands(ctrl_c, cli, at_work):
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        at_work(ctrl_c)
        outcome = cli("run", EXAMPLE)
    finally:
        signal.signal(signal.SIGINT, before)
    assert (outcome.code, outcome.err.strip(), os.listdir()) == (130, "", [])
