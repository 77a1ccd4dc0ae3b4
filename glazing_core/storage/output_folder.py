"""An output folder, in which nothing is overwritten that an earlier run did not write, and no finished run is lost."""

import errno
import itertools
import json
import logging
import os
import secrets
import shutil
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path, PurePosixPath
from typing import NoReturn

from filelock import FileLock

from ..errors import GlazingError, InputError, SimulationError, not_ours
from ..writing import writing_to
from .atomic_swap import ASIDE, exclusive, is_half_done, is_inside, rename, settle, swap
from .paths import at_any_length, is_fit_to_run_in, resolved, temporary_folder

MANIFEST = ".glazing-core.json"
FAILED, KEPT = "failed-run", "kept-run"
_RUNNING = ".running-"
_UNPACKED_FMU = ".fmu-*"
_ROOM_FOR_NAMES = "x" * 160  # more than the path of any result within the folder
_FULL_DISK_BYTES = 1 << 20
_NO_ROOM = (errno.ENOSPC, errno.EDQUOT)
_DISK_FULL = "the disk is full. Make room, or give another -d."

_log = logging.getLogger(__name__)


def _files(work: Path) -> list[str]:
    return sorted(file.relative_to(work).as_posix() for file in work.rglob("*") if file.is_file())


def _write_manifest(folder: Path, names: Iterable[str]) -> None:
    (folder / MANIFEST).write_text(json.dumps({"format": 1, "files": sorted(names)}, indent=1), encoding="utf-8")


def _is_finished(work: Path) -> bool:
    """Whether it holds results, or EnergyPlus has come to its end in each folder that has a weather file."""
    ended = [weather.with_name("eplusout.end").exists() for weather in work.rglob("in.epw")]
    return any((work / name).exists() for name in ("summary.json", "results.csv")) or (bool(ended) and all(ended))


def _remove_unpacked_fmus(work: Path) -> None:
    """The engine's process cannot: it may be killed, and Windows lets nobody delete a library that is loaded."""
    for unpacked in list(work.rglob(_UNPACKED_FMU)):
        shutil.rmtree(unpacked, ignore_errors=True)


@contextmanager
def _working_in(home: Path) -> Iterator[None]:
    """Shows that a run is alive. The system releases the lock of a process that is killed."""
    lock = home.with_name(f"{home.name}.lock")
    with FileLock(lock, timeout=0):
        try:
            yield
        finally:
            with suppress(OSError):  # on Windows the file goes as the lock is released
                lock.unlink()


class OutputFolder:
    """Its manifest lists the files that glazing-core wrote there. `path` is as given, and `root` is for opening."""

    def __init__(self, path: Path) -> None:
        self.path = path
        with writing_to(self.path, "-d"):
            self.root = at_any_length(path)
            with suppress(FileNotFoundError, NotADirectoryError):
                (self.root / _ROOM_FOR_NAMES).stat()  # raises if the path is too long
            if self.root.exists() and not self.root.is_dir():
                raise InputError(f"{path}: this is a file, not a folder. Give another -d.")
            self._recover()
            self._ours = self._read_manifest()

    def _recover(self) -> None:
        """Clears what killed runs have left. One that had finished is kept."""
        settle(self.root)
        for home in sorted(self.root.glob(_RUNNING + "[0-9a-f]" * 8)):
            with suppress(OSError, NotImplementedError), _working_in(home):  # a live run holds the lock
                is_wanted = not home.is_symlink() and (_is_finished(home) or (home / MANIFEST).exists())
                if is_wanted and (kept := self._keep(home, home)):
                    _log.warning("An earlier run was cut off as it stored its results. They are kept in %s.", kept)
                else:
                    shutil.rmtree(home)

    def _read_manifest(self) -> set[str]:
        if not (self.root / MANIFEST).exists():
            return set()
        try:
            listed = [str(PurePosixPath(name)) for name in json.loads((self.root / MANIFEST).read_bytes())["files"]]
        except (OSError, ValueError, KeyError, TypeError):
            raise InputError(
                f"{self.path / MANIFEST} is damaged, so it is unknown which files are results. Give another -d."
            ) from None
        return {name for name in listed if is_inside(self.root, name)} - {MANIFEST}

    def _is_our_file(self, name: str) -> bool:
        return name in self._ours and (self.root / name).is_file() and not (self.root / name).is_symlink()

    def _refuse_foreign(self, path: Path) -> None:
        name = path.relative_to(self.root).as_posix()
        if path.is_dir() and not path.is_symlink():
            for child in sorted(path.iterdir()):
                self._refuse_foreign(child)
        elif os.path.lexists(path) and not self._is_our_file(name):
            raise not_ours(self.path / name, "-d")

    def claim(self, patterns: Iterable[str], inputs: Iterable[Path] = ()) -> None:
        """Refuse, before any work, if a result could land on a file of the user's or on an input."""
        for pattern in patterns:
            for match in self.root.glob(pattern):
                self._refuse_foreign(match)
        results = {self.root / name for name in self._ours}
        for source in inputs:
            if at_any_length(source) in results:
                raise InputError(
                    f"{source} is a result of an earlier run in {self.path}, which this one replaces. Give another -d."
                )

    @contextmanager
    def staging(self) -> Iterator[Path]:
        """A place to work in. On success its files replace the earlier results, all together.

        Whatever else happens, those stay as they were. A failed simulation is kept apart for its error files, and so
        is a finished one that cannot be moved in.
        """
        name = f"{_RUNNING}{secrets.token_hex(4)}"
        home, alive = self.root / name, ExitStack()
        with writing_to(self.path, "-d"):
            self.root.mkdir(parents=True, exist_ok=True)
            with suppress(NotImplementedError):  # some network drives have no locks, and are then never cleared
                alive.enter_context(_working_in(home))
            home.mkdir()  # not mkdtemp: on Windows the results would inherit its private access rights
            work = resolved(self.path) / name
            if not is_fit_to_run_in(work):
                work = temporary_folder() / f"glazing{name}"
                work.mkdir()
        try:
            try:
                yield work
            except SimulationError as error:
                where = self._keep_failed(work, home)
                full = f"\n{self.path}: {_DISK_FULL}" if self._is_full() else ""
                raise SimulationError(
                    f"{error}{full}\nThe model as it was run and EnergyPlus's files are in {where}."
                ) from None
            except BaseException as error:
                if _is_finished(work):
                    self._fail(error, self._keep(work, home))
                shutil.rmtree(work, ignore_errors=True)
                if isinstance(error, OSError) and error.errno in _NO_ROOM:
                    raise SimulationError(f"{work.parent}: {_DISK_FULL}") from error
                raise
            try:
                self._move_in(work, home, into="")
            except BaseException as error:
                self._fail(error, self._keep(work, home))
        finally:
            with alive, suppress(OSError):
                home.rmdir()

    def _is_full(self) -> bool:
        return shutil.disk_usage(self.root).free < _FULL_DISK_BYTES

    def _move_in(self, work: Path, home: Path, into: str) -> None:
        """The files replace all of ours in the subfolder `into`. The manifest is swapped with them."""
        _remove_unpacked_fmus(work)
        if not work.samefile(home):
            shutil.copytree(work, home, copy_function=shutil.copyfile, dirs_exist_ok=True)
        new = {into + name: f"{home.name}/{name}" for name in _files(home)}
        with exclusive(self.root):
            self._ours = self._read_manifest()  # another run may have ended meanwhile
            for name in new:
                self._refuse_foreign(self.root / name)
                for parent in PurePosixPath(name).parents[:-1]:
                    if (self.root / parent).is_symlink() or (self.root / parent).is_file():
                        raise not_ours(self.path / parent, "-d")
            old = sorted(name for name in self._ours if name.startswith(into) and self._is_our_file(name))
            _write_manifest(home, {*new, *(name for name in self._ours if not name.startswith(into))})
            old += [MANIFEST] if (self.root / MANIFEST).exists() else []
            new[MANIFEST] = f"{home.name}/{MANIFEST}"
            swap(self.root, old, [(source, name) for name, source in new.items()])
        for emptied in (work, home):
            shutil.rmtree(emptied, ignore_errors=True)

    def _keep_failed(self, work: Path, home: Path) -> Path:
        try:
            self._move_in(work, home, into=f"{FAILED}/")
        except (OSError, InputError):
            return self._keep(work, home) or self.path / FAILED
        return self.path / FAILED

    def _keep(self, work: Path, home: Path) -> Path | None:
        """Make the work an output folder of its own, which no later run here touches. None if it has all moved in."""
        _remove_unpacked_fmus(work)
        if is_half_done(self.root):
            return self.path / home.name  # where the journal expects it
        files = [name for name in _files(work) if name != MANIFEST]
        if not files:
            shutil.rmtree(work, ignore_errors=True)
            return None
        try:
            _write_manifest(work, files)
        except OSError:  # the disk is full
            (work / MANIFEST).unlink(missing_ok=True)
        names = (KEPT if count == 1 else f"{KEPT}-{count}" for count in itertools.count(1))
        name = next(name for name in names if not os.path.lexists(self.root / name))
        if work.name == home.name:
            try:
                rename(home, self.root / name)
            except OSError:
                name = home.name
            return self.path / name
        shutil.rmtree(home, ignore_errors=True)
        try:
            shutil.copytree(work, self.root / name, copy_function=shutil.copyfile)
        except OSError:
            shutil.rmtree(self.root / name, ignore_errors=True)
            return work
        shutil.rmtree(work, ignore_errors=True)
        return self.path / name

    def _fail(self, error: BaseException, kept: Path | None) -> NoReturn:
        """Say where the run is. An interrupt has no message, so it is logged."""
        where = f"This run's files are kept in {kept}; any earlier results are unchanged."
        if kept is None:
            where = f"This run's results are in {self.path}."
        elif is_half_done(self.root):
            where = (
                f"This run's files are kept in {kept}. Some earlier results are still in {self.path / ASIDE}; the "
                "next run here puts them back."
            )
        if not isinstance(error, Exception):
            _log.warning("Interrupted. %s", where)
            raise error
        if isinstance(error, GlazingError):
            raise type(error)(f"{error}\n{where}") from None
        raise SimulationError(f"the run finished, but {self._cause(error)}\n{where}") from error

    def _cause(self, error: Exception) -> str:
        if not isinstance(error, OSError):
            return f"its results could not all be written: {type(error).__name__}: {error}"
        if error.errno in _NO_ROOM or self._is_full():
            return _DISK_FULL
        file = str(error.filename or self.root).replace(str(self.root), str(self.path))
        advice = " If a program such as Excel has it open, close it." if isinstance(error, PermissionError) else ""
        return f"{file} cannot be written or replaced: {str(error.strerror or error).rstrip('.')}.{advice}"
