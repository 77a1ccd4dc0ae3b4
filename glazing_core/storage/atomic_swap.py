"""Exchanging a folder's files for new ones: all of them, or none.

The old files are moved aside before any new one comes in, so the two sets are never mixed. A journal of the moves is
written first. With it a swap is undone after an error or an interrupt, or by the next run if the process was killed.
"""

import errno
import json
import os
import shutil
import sys
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path, PurePosixPath, PureWindowsPath

ASIDE = ".replacing"  # holds the journal and the old files. Whoever makes it has the folder to itself
_JOURNAL, _OLD = f"{ASIDE}/moves.json", f"{ASIDE}/old"
_LONGEST_SWAP_S = 5.0
_RETRY_WAITS_S = (0.05, 0.2, 0.75) if sys.platform == "win32" else ()  # a virus scanner holds new files briefly

Move = tuple[str, str]  # from and to, within the folder


def is_inside(folder: Path, name: str) -> bool:
    """Whether a name that was read from a file stays in the folder, with no link on the way."""
    as_windows = PureWindowsPath(name)  # which knows both kinds of slash
    if as_windows.anchor or ".." in as_windows.parts:
        return False
    return not any((folder / parent).is_symlink() for parent in PurePosixPath(name).parents[:-1])


def rename(source: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    for wait_s in _RETRY_WAITS_S:
        with suppress(PermissionError):
            return os.rename(source, target)
        time.sleep(wait_s)
    os.rename(source, target)


def _prune(folder: Path, names: Iterable[str]) -> None:
    """Remove the folders that these files have left empty."""
    for parent in sorted({x for name in names for x in PurePosixPath(name).parents[:-1]}, reverse=True):
        with suppress(OSError):
            (folder / parent).rmdir()


def is_half_done(folder: Path) -> bool:
    return (folder / _JOURNAL).exists()


def _undo(folder: Path) -> None:
    """Take back the moves that were made, if the journal still stands."""
    try:
        listed = json.loads((folder / _JOURNAL).read_bytes())
    except (FileNotFoundError, ValueError):  # the swap had ended, or not begun
        listed = []
    moves = [(source, target) for source, target in listed if is_inside(folder, source) and is_inside(folder, target)]
    in_place = {source for source, target in moves if target.startswith(_OLD) and not (folder / target).exists()}
    for source, target in reversed(moves):
        if target in in_place or not (folder / target).is_file():
            continue
        if not os.path.lexists(folder / source):
            rename(folder / target, folder / source)
        elif target.startswith(_OLD):
            raise FileExistsError(errno.EEXIST, f"{source} is in the way of an earlier result", str(folder))
    _prune(folder, (target for _, target in moves))
    (folder / _JOURNAL).unlink(missing_ok=True)
    shutil.rmtree(folder / ASIDE, ignore_errors=True)


def settle(folder: Path) -> None:
    """Wait for another process's swap to end. One that takes too long was killed, and is undone."""
    deadline = time.monotonic() + _LONGEST_SWAP_S
    while (folder / ASIDE).is_dir() and not (folder / ASIDE).is_symlink():
        if time.monotonic() > deadline:
            return _undo(folder)
        time.sleep(0.05)


@contextmanager
def exclusive(folder: Path) -> Iterator[None]:
    """No other process swaps here meanwhile. A swap that does not end inside is undone."""
    settle(folder)
    try:
        (folder / ASIDE).mkdir()
    except FileExistsError:  # another process was quicker
        settle(folder)
        (folder / ASIDE).mkdir()
    try:
        yield
    finally:
        _undo(folder)


def swap(folder: Path, old: Sequence[str], new: Sequence[Move]) -> None:
    """Inside `exclusive`: take the old files away, and move the new ones in."""
    moves = [*((name, f"{_OLD}/{name}") for name in old), *new]
    journal = folder / _JOURNAL
    journal.write_text(json.dumps(moves), encoding="utf-8")
    for source, target in moves:
        rename(folder / source, folder / target)
    journal.unlink()
    _prune(folder, old)
