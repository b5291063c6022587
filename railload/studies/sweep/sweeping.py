"""From a scenario and a grid to a result."""

import json
import os
import tempfile
from collections.abc import Generator, Iterator, Mapping
from contextlib import AbstractContextManager, closing, contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from railload.results.layout import unfinished_folder
from railload.results.publishing import (
    publishing,
    require_result_name,
    require_writable,
    unwritable,
)
from railload.results.reader import open_results, recorded_identity
from railload.results.records import Case
from railload.results.result import Contents, Result, contents_of
from railload.results.writer import writing_results
from railload.running import Progress
from railload.studies.cores import usable_cores
from railload.studies.sweep.assembly import Assembly, read_whole
from railload.studies.sweep.cases import Job
from railload.studies.sweep.grid import Grid, make_grid, valid_case
from railload.studies.sweep.inputs import NotedFiles, identity, note_files
from railload.studies.sweep.journal import Journal, journal_in, require_same
from railload.studies.sweep.outcome import NothingRan, Outcome
from railload.studies.sweep.samples import make_samples
from railload.studies.sweep.workers import Workers, local_workers, run_batches
from scenarios.loading import Source, load
from scenarios.schema.scenario import origin_of, with_files
from simcore.errors import InputError

MOST_WORKERS = 1024


def sweep(
    scenario: Source,
    vary: Mapping[str, Any] | None = None,
    output: str | os.PathLike[str] | None = None,
    *,
    variants: Mapping[str, Mapping[str, Any]] | None = None,
    samples: int | None = None,
    resume: bool = False,
    force: bool = False,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> Result:
    """Simulate every combination of the values in `vary` and in the scenario's table `sweep`.

    `vary` gives each dotted key a sequence, or text such as "10:30:5". `variants` gives each name
    a set of keys and their values, to run beside the scenario as it stands.

    With `samples`, that many cases are drawn from ranges instead: those in `vary`, each a pair of
    ends, and in the scenario's `sweep.ranges`, or else the preset's. The summary then has
    `percentiles` and `effects`.

    With `output` the cases stream to that HDF5 file, and `resume` goes on with a sweep that was
    cut short. Without it they are all held in memory. They run on `workers` cores, by default
    all, or on the Dask cluster at the address `scheduler`. `progress` is called with the share
    that is done.
    """
    if resume and output is None:
        raise InputError("--resume needs the file of the sweep. Name it with -o.")
    if workers is not None and (scheduler is not None or not 1 <= workers <= MOST_WORKERS):
        raise InputError(f"give 1 to {MOST_WORKERS} workers, or a scheduler, and not both.")
    if variants and samples is not None:
        raise InputError("give variants or samples, and not both. Sample each variant by itself.")
    loaded = load(scenario)
    grid = (
        make_grid(loaded, vary or {}, variants or {})
        if samples is None
        else make_samples(loaded, vary or {}, samples)
    )
    if output is not None:
        require_result_name(Path(output), force or resume)
    files = NotedFiles(origin_of(loaded).files.folder, origin_of(loaded).files.held)
    job = Job(with_files(load(loaded, {"sweep": None}), files), grid)
    valid = valid_case(job.scenario, grid) if isinstance(grid, Grid) else 0
    note_files(job, valid)
    work = _Sweep(job, files, valid, workers or usable_cores(), scheduler, progress)
    return work.in_memory() if output is None else work.to_file(Path(output), resume, force)


@dataclass(frozen=True)
class _Sweep:
    job: Job
    files: NotedFiles
    valid_case: int
    cores: int
    scheduler: str | None
    progress: Progress | None

    def in_memory(self) -> Result:
        count = len(self.job.grid)
        with tempfile.TemporaryDirectory() as folder:
            journal = Journal(Path(folder), count)
            for _ in self._finishing(journal):
                pass
            cases, rows = read_whole(journal, range(count))
        outcome = Outcome(self.job.grid)
        outcome.add(cases)
        resolved = json.loads(self.job.scenario.model_dump_json(exclude_none=True))
        with_rows = {case: each for case, each in enumerate(rows) if each is not None}
        findings = outcome.findings(cases)
        return Result(Contents("sweep", resolved, cases, with_rows.__getitem__, findings))

    def to_file(self, output: Path, resume: bool, force: bool) -> Result:
        folder = unfinished_folder(output)
        inputs = identity(self.job, self.files)
        if resume and _is_finished(output, inputs, force):
            kept = len(self.job.grid)
            if folder.exists():  # it was killed while it tidied up
                with self._journal(folder, inputs, resume, force) as journal:
                    journal.discard()
        else:
            with self._journal(folder, inputs, resume, force) as journal:
                kept = journal.done
                try:
                    self._publish(journal, output, inputs, force)
                except BaseException as error:
                    if isinstance(error, NothingRan) or not journal.done:
                        journal.discard()
                    raise
                journal.discard()
        contents = contents_of(open_results(output))
        resumed = {"resumed_count": kept} if resume else {}
        return Result(replace(contents, findings=contents.findings | resumed))

    def _publish(
        self, journal: Journal, output: Path, inputs: Mapping[str, str], force: bool
    ) -> None:
        scenario, grid = self.job.scenario, self.job.grid
        with (
            publishing(output, force, draft_in=journal.folder) as draft,
            writing_results(draft.path, "sweep", scenario, len(grid), grid.columns()) as writer,
            closing(self._finishing(journal)) as steps,
        ):
            assembly, outcome = Assembly(journal, writer), Outcome(grid)
            for _ in steps:
                outcome.add(assembly.copy_ready())
            cases = (each for each in journal.read(range(len(grid))) if isinstance(each, Case))
            writer.write_findings(outcome.findings(cases))
            writer.write_identity(inputs)

    @contextmanager
    def _journal(
        self, folder: Path, inputs: Mapping[str, str], resume: bool, force: bool
    ) -> Iterator[Journal]:
        try:
            with journal_in(folder, len(self.job.grid), inputs, resume, force) as journal:
                yield journal
        except OSError as error:
            raise unwritable(folder, error) from None

    def _finishing(self, journal: Journal) -> Generator[None, None, None]:
        """Run what the journal lacks, with a pause whenever it has grown."""
        order = self.job.grid.running_order()
        waiting, before = order[journal.size[order] == 0], journal.done
        if not len(waiting):
            yield
            return
        with self._workers(len(waiting)) as workers:
            for _ in run_batches(workers, journal, waiting):
                if self.progress:
                    self.progress((journal.done - before) / len(waiting))
                yield

    def _workers(self, cases: int) -> AbstractContextManager[Workers]:
        if self.scheduler is not None:
            from railload.studies.sweep.cluster import cluster_workers

            packed = with_files(self.job.scenario, self.files.packed())
            return cluster_workers(packed, self.job.grid, self.scheduler)
        self.job.warm_up(self.valid_case)
        return local_workers(self.job, min(self.cores, cases))


def _is_finished(output: Path, inputs: Mapping[str, str], force: bool) -> bool:
    """Whether the file is this very sweep. Any other is replaced only with `force`."""
    if not output.exists():
        return False
    recorded = recorded_identity(output)
    if recorded == json.dumps(inputs, sort_keys=True):
        return True
    if not force and not unfinished_folder(output).exists():
        require_same(output, recorded, inputs)
    require_writable(output, force)
    return False
