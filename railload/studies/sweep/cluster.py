"""Workers of a Dask cluster, which share no disk with this machine or with each other."""

import io
import pickle
import secrets
import warnings
from collections.abc import Iterator, Sequence
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path, PurePath
from threading import Lock
from typing import Any

from railload import __version__
from railload.studies.sweep.cases import Job
from railload.studies.sweep.grid import Grid
from railload.studies.sweep.samples import Samples
from railload.studies.sweep.workers import Workers
from scenarios.schema.scenario import Scenario
from simcore.errors import InputError

_WAIT_S = 20
_MOST_BATCHES_AHEAD = 2048

# On a worker: the latest sweep's job, so that its batches share their stages.
_jobs: dict[str, Job] = {}
_jobs_lock = Lock()


@contextmanager
def cluster_workers(scenario: Scenario, grid: Grid | Samples, address: str) -> Iterator[Workers]:
    """`scenario` holds its files. Dask reruns what a lost worker had in hand."""
    try:
        import distributed
    except ImportError:
        raise InputError(
            '--scheduler needs Dask. Install it with: pip install "railload[cluster]"'
        ) from None

    name = f"railload-{secrets.token_hex(8)}"
    lost = (CancelledError, distributed.KilledWorker, distributed.comm.CommClosedError)
    # The client closes first, which frees the threads that wait for it.
    with ThreadPoolExecutor(_MOST_BATCHES_AHEAD) as waiters, _connect(address) as client:
        threads = _threads_of_fit_workers(client, address)
        # A task and not scattered data, which would be lost with the workers that held it.
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            parcel = client.submit(bytes, _parcel(scenario, grid), key=name)
        one_at_a_time = Lock()

        def fetch(batch: Path, task: Any) -> float:
            task.exception()
            with one_at_a_time:
                content, seconds = task.result()
                batch.write_bytes(content)
            task.release()
            return float(seconds)

        def submit(batch: Path, cases: Sequence[int]) -> Future[float]:
            task = client.submit(_run_sent, name, parcel, tuple(cases), key=f"sweep-{batch.stem}")
            return waiters.submit(fetch, batch, task)

        try:
            yield Workers(submit, threads)
        except lost as error:
            raise InputError(
                f"{address}: the cluster gave up ({type(error).__name__}). "
                "See its logs, then go on with --resume."
            ) from None


class _PortablePickler(pickle.Pickler):
    """A path of Windows cannot be made on Linux, nor the other way round."""

    def reducer_override(self, value: Any) -> Any:
        return (Path, (value.as_posix(),)) if isinstance(value, PurePath) else NotImplemented


def _parcel(scenario: Scenario, grid: Grid | Samples) -> bytes:
    stream = io.BytesIO()
    _PortablePickler(stream).dump((scenario, grid))
    return stream.getvalue()


def _connect(address: str) -> Any:
    from distributed import Client

    try:
        if not address.strip():  # Dask would start a cluster of its own
            raise ValueError
        return Client(address, timeout=_WAIT_S / 2, set_as_default=False)
    except (OSError, ValueError):
        raise InputError(
            f'no Dask scheduler answers at "{address}". '
            "Start one with `dask scheduler`, and give the address that it prints."
        ) from None


def _threads_of_fit_workers(client: Any, address: str) -> int:
    def installed_version() -> str:  # sent whole, since it must run where railload is missing
        try:
            import railload
        except ImportError:
            return "none"
        return railload.__version__

    try:
        client.wait_for_workers(1, timeout=_WAIT_S)
    except TimeoutError:
        raise InputError(
            f"{address}: the scheduler has no workers. Start some with `dask worker {address}`."
        ) from None
    for worker, version in client.run(installed_version, on_error="ignore").items():
        if version != __version__:
            raise InputError(
                f"{address}: the worker {worker} has {version} as its version of railload. "
                f"Install {__version__} there."
            )
    return min(max(int(sum(client.nthreads().values())), 2), _MOST_BATCHES_AHEAD // 2)


def _run_sent(name: str, parcel: bytes, cases: Sequence[int]) -> tuple[bytes, float]:
    with _jobs_lock:
        if name not in _jobs:
            _jobs.clear()
            _jobs[name] = Job(*pickle.loads(parcel))
        job = _jobs[name]
    stream = io.BytesIO()
    seconds = job.run(stream, cases)
    return stream.getvalue(), seconds
