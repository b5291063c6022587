import io
import json
import shutil
import socket
import subprocess
import sys
import time
from contextlib import ExitStack

import pytest

from railload import load, run
from railload.results.result import contents_of
from railload.studies.sweep import cluster, frames, sweep
from railload.studies.sweep.cases import Job
from railload.studies.sweep.grid import make_grid
from railload.studies.sweep.inputs import NotedFiles, note_files
from scenarios.schema.scenario import origin_of, with_files

distributed = pytest.importorskip("distributed")

LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


@pytest.fixture
def dask(tmp_path_factory, child_env):
    """A scheduler's address, and its two worker processes."""
    home = tmp_path_factory.mktemp("cluster")
    with ExitStack() as stack:

        def start(*arguments):
            command = [sys.executable, "-m", "dask", *arguments, *LOOPBACK]
            environment = child_env | {"DASK_TEMPORARY_DIRECTORY": str(home)}
            process = stack.enter_context(
                subprocess.Popen(command, cwd=home, env=environment, stderr=subprocess.DEVNULL)
            )
            stack.callback(process.kill)
            return process

        scheduler = start("scheduler", "--port", "0", "--scheduler-file", "address.json")
        while True:
            assert scheduler.poll() is None
            try:
                address = json.loads((home / "address.json").read_text())["address"]
                break
            except (OSError, ValueError):
                time.sleep(0.05)
        workers = [start("worker", address, "--no-nanny", "--nthreads", "1") for _ in range(2)]
        with distributed.Client(address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)
        yield address, workers


def test_a_cluster_that_loses_a_worker_gives_the_local_numbers(cli, dask, tmp_path):
    address, workers = dask
    cli("init", "own")
    shutil.copy("own/timetable.csv", "own/other.csv")
    grid = {
        "route.file": "timetable.csv,missing.csv,other.csv",
        "route.date": "2026-07-01:2026-07-04",
        "occupancy.passengers": [-1, 30, 60, 90],
    }
    local = sweep("own", grid, "local.h5", workers=1)

    def meddle(share):
        shutil.rmtree("own", ignore_errors=True)  # from here on only what was sent can serve
        if 0.1 < share < 0.9:
            workers[0].kill()

    remote = sweep("own", grid, "remote.h5", scheduler=address, progress=meddle)
    assert workers[0].wait(10) != 0 and workers[1].poll() is None
    assert remote.cases == local.cases
    assert remote.summary["failed_count"] == 24
    assert remote.to_dataframe().equals(local.to_dataframe())
    for design in ({"variants": {"few": {"occupancy.passengers": 5}}}, {"samples": 20}):
        there = sweep("beijing-guangzhou", scheduler=address, **design)
        assert there.summary == sweep("beijing-guangzhou", workers=1, **design).summary


def test_an_address_with_no_scheduler_is_refused(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(cluster, "_WAIT_S", 0.4)
    with socket.socket() as held:  # ours, and not listening
        held.bind(("127.0.0.1", 0))
        outcome = cli("sweep", "ventilation", "--scheduler", f"127.0.0.1:{held.getsockname()[1]}")
    assert outcome.code == 2 and "no Dask scheduler answers" in outcome.err
    assert not list(tmp_path.iterdir())


def as_on_a_worker(scenario, vary, then):
    """The cases of a sweep whose parcel is opened only after `then` has been called."""
    files = NotedFiles(origin_of(scenario).files.folder)
    job = Job(with_files(scenario, files), make_grid(scenario, vary, {}))
    note_files(job, 0)
    parcel = cluster._parcel(with_files(scenario, files.packed()), job.grid)
    then()
    content, _ = cluster._run_sent(str(files.folder), parcel, range(len(job.grid)))
    stream = io.BytesIO(content)
    return [list(frames.read_case(stream))[-1] for _ in range(len(job.grid))]


def test_sections_travel_to_the_workers(cli):
    cli("init", "framed-coach", "own")
    alone = run("own").summary
    (case,) = as_on_a_worker(load("own"), {"title": ["sent"]}, lambda: shutil.rmtree("own"))
    assert case.summary == alone


def test_gtfs_folders_and_weather_patterns_travel_to_the_workers(data, tmp_path):
    own = tmp_path / "own"
    shutil.unpack_archive(data / "routes/gtfs_caltrain_2017-07-24.zip", own / "feed")
    shutil.copy(data / "weather/USA_CA_San.Francisco.Intl.AP.724940_TMY3.epw", own)
    (own / "scenario.toml").write_text(
        'vehicle.preset = "yz25g"\nweather.files = "*.epw"\n'
        'route = { file = "feed", trip = "101", date = 2017-08-01 }\n'
    )
    (local,) = contents_of(run(own)).cases
    (case,) = as_on_a_worker(load(own), {"title": ["sent"]}, lambda: shutil.rmtree(own))
    assert (case.summary, case.inputs) == (local.summary, local.inputs)
