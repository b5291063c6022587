"""Write a file so that it appears whole or not at all, and never replaces one unasked."""

import errno
import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path

from railload.results.layout import unfinished_folder
from simcore.errors import InputError

_NO_ROOM = {errno.ENOSPC, errno.EDQUOT, errno.EFBIG}


def free_name(path: Path) -> Path:
    """`path`, or the first of path-2, path-3, … that does not exist."""
    names = (path if n == 1 else path.with_stem(f"{path.stem}-{n}") for n in count(1))
    return next(
        name for name in names if not any(map(os.path.lexists, (name, unfinished_folder(name))))
    )


def require_writable(path: Path, force: bool) -> None:
    """Fail before the work, and not after it."""
    if os.path.isdir(path):
        raise InputError(f"{path}: this is a folder. Give the name of a file.")
    if os.path.lexists(path) and not force:
        raise InputError(
            f"{path}: the file exists. Choose another name, or replace it with --force."
        )
    if not os.path.isdir(path.parent):
        raise InputError(f"{path}: there is no folder {path.parent}. Create it, or choose another.")
    # Only trying tells: on Windows and on shared drives the permissions do not.
    try:
        trial = Draft(path, None).path
        trial.touch(exist_ok=False)
        trial.unlink()
        if os.path.lexists(path):
            os.rename(path, path)  # Windows refuses this for a file that is open
    except OSError as error:
        raise unwritable(path, error) from None


def unwritable(place: Path | str, error: OSError) -> InputError:
    """The cause of a failed write, and its remedy."""
    if error.errno in _NO_ROOM:
        remedy = "Free some space, or choose another folder."
    elif _is_held(error):
        remedy = (
            "Another program, such as Excel, may have it open. Close it, or choose another name."
        )
    elif error.errno in {errno.EACCES, errno.EPERM, errno.EROFS}:
        remedy = "The folder is read-only. Choose another."
    else:
        remedy = "Choose another name or folder."
    return InputError(f"{place}: cannot be written ({error.strerror or error}). {remedy}")


def _is_held(error: OSError) -> bool:
    """Whether a file could be made in the folder, but not take the place of the one there."""
    return error.errno in {errno.EACCES, errno.EBUSY} and error.filename2 is not None


def require_result_name(path: Path, force: bool) -> None:
    # The ending also keeps a slip with --force from replacing a scenario or a timetable.
    if path.suffix.lower() not in {".h5", ".hdf5", ".hdf", ".nc", ""}:
        raise InputError(
            f"{path}: a result is an HDF5 file. End its name in .h5. "
            "`railload export` then makes CSV or xlsx of it."
        )
    require_writable(path, force)


class Draft:
    """A file being written under a name of its own, beside the one that it is to have."""

    def __init__(self, target: Path, folder: Path | None) -> None:
        self.target = target
        self.path = (
            folder / "draft.partial"
            if folder
            else target.with_name(f"{target.name}.{secrets.token_hex(4)}.partial")
        )


@contextmanager
def publishing(
    target: str | os.PathLike[str],
    force: bool = False,
    or_next_free: bool = False,
    draft_in: Path | None = None,
) -> Iterator[Draft]:
    """Write to `draft.path`. It becomes `draft.target`, or on failure is removed.

    `draft_in` is a folder that the caller alone holds, where a killed draft is replaced.
    """
    wanted = free_name(Path(target)) if or_next_free else Path(target)
    require_writable(wanted, force)
    draft = Draft(wanted, draft_in)
    try:
        draft.path.unlink(missing_ok=True)
        yield draft
        with draft.path.open("rb+") as stream:
            os.fsync(stream.fileno())
        if not (force and not or_next_free and _replace(draft.path, draft.target)):
            while not _claim(draft.path, draft.target):
                draft.target = free_name(Path(target))
    except OSError as error:
        raise unwritable(draft.target, error) from None
    finally:
        with suppress(OSError):
            draft.path.unlink()
    if draft.target != wanted and not or_next_free:
        meanwhile = "another program opened" if force else "another process wrote"
        raise InputError(
            f"{wanted}: {meanwhile} this file meanwhile. These results are in {draft.target}."
        )


def _replace(finished: Path, target: Path) -> bool:
    """Put the file in the place of another, unless that is open."""
    try:
        os.replace(finished, target)
    except OSError as error:
        if _is_held(error):
            return False
        raise
    return True


def _claim(finished: Path, target: Path) -> bool:
    """Give the file its name, unless that is taken."""
    try:
        os.link(finished, target)
    except FileExistsError:
        return False
    except OSError:  # a file system without hard links
        try:
            target.touch(exist_ok=False)
        except FileExistsError:
            return False
        os.replace(finished, target)
    return True
