"""The files that a sweep's cases name: to tell whether they changed, and to send them away."""

import hashlib
import io
import zipfile
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from railload import __version__
from railload.results.layout import to_json
from railload.studies.sweep.cases import Job
from simcore.errors import InputError
from weather.files import FileSet, InputFile

# The files that a name led to, or why it led to none.
Answer = tuple[InputFile, ...] | str


@dataclass(frozen=True, eq=False)
class NotedFiles(FileSet):
    """Notes where each name leads. Once `packed`, it knows those names and no disk."""

    answers: dict[tuple[str, str], Answer] = field(default_factory=dict)
    has_disk: bool = True

    def file(self, name: str) -> InputFile:
        return self._answer("file", name, lambda plain: (plain.file(name),))[0]

    def matching(self, pattern: str) -> tuple[InputFile, ...]:
        return self._answer("matching", pattern, lambda plain: plain.matching(pattern))

    def packed(self) -> "NotedFiles":
        answers = {
            question: answer if isinstance(answer, str) else tuple(map(_in_memory, answer))
            for question, answer in self.answers.items()
        }
        return replace(self, answers=answers, has_disk=False)

    def checksums(self) -> dict[str, str]:
        found = (answer for answer in self.answers.values() if not isinstance(answer, str))
        return {file.name: file.sha256 for answer in found for file in answer}

    def _answer(
        self, kind: str, name: str, look: Callable[[FileSet], tuple[InputFile, ...]]
    ) -> tuple[InputFile, ...]:
        if (kind, name) not in self.answers:
            if not self.has_disk:
                raise InputError(f'"{name}" was not sent to the cluster. Run this case alone.')
            try:
                self.answers[kind, name] = look(FileSet(self.folder, self.held))
            except InputError as error:
                self.answers[kind, name] = str(error)
        answer = self.answers[kind, name]
        if isinstance(answer, str):
            raise InputError(answer)
        return answer


def note_files(job: Job, valid: int) -> None:
    """Plan enough cases that the scenario's `NotedFiles` has met every name."""

    def plans(varied: dict[str, Any]) -> bool:
        with suppress(Exception):  # the case is told of it when its turn comes
            return bool(job.plan(varied))
        return False

    grid = job.grid
    order = grid.running_order()
    spread = order[:: -(-len(order) // 32)].tolist()
    sound = grid[next((case for case in (valid, *spread) if plans(grid[case])), valid)]
    for key, value in grid.named_values():
        plans({**sound, key: value})


def identity(job: Job, files: NotedFiles) -> dict[str, str]:
    """A checksum of each thing that the numbers depend on, under its name in messages."""
    parts = {
        "the version of railload": __version__,
        "the scenario": job.scenario.model_dump_json(),
        "the varied keys or their values": to_json(job.grid.identity()),
    }
    return {
        **{name: hashlib.sha256(text.encode()).hexdigest() for name, text in parts.items()},
        **{f"the file {name}": checksum for name, checksum in files.checksums().items()},
    }


def _in_memory(file: InputFile) -> InputFile:
    """A folder, which stands for a GTFS feed, goes as the zip file that it could have been."""
    if isinstance(file.source, Path) and file.source.is_dir():
        archive = io.BytesIO()
        with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as feed:
            for member in filter(Path.is_file, sorted(file.source.iterdir())):
                feed.write(member, member.name)
        copy = InputFile(file.name, archive.getvalue())
    else:
        copy = InputFile(file.name, file.read())
    vars(copy)["sha256"] = file.sha256
    return copy
