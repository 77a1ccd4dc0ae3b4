"""An output folder, in which nothing is overwritten that an earlier run did not write."""

import json
import os
import shutil
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path, PurePosixPath

from ..errors import InputError, SimulationError, not_ours

MANIFEST = ".glazing-core.json"
_FAILED = "failed-run"


class OutputFolder:
    """Its manifest lists the files that glazing-core wrote there."""

    def __init__(self, path: Path) -> None:
        self.path = path
        if path.exists() and not path.is_dir():
            raise InputError(f"{path}: this is a file, not a folder. Give another -d.")
        self._ours = self._read_manifest()

    def _read_manifest(self) -> set[str]:
        if not (self.path / MANIFEST).exists():
            return set()
        try:
            listed = [PurePosixPath(name) for name in json.loads((self.path / MANIFEST).read_bytes())["files"]]
        except (OSError, ValueError, KeyError, TypeError):
            raise InputError(
                f"{self.path / MANIFEST} is damaged, so it is unknown which files are results. Give another -d."
            ) from None
        return {str(name) for name in listed if not name.is_absolute() and ".." not in name.parts}

    def _name(self, path: Path) -> str:
        return path.relative_to(self.path).as_posix()

    def _foreign(self, path: Path) -> Iterator[Path]:
        if path.is_dir() and not path.is_symlink():
            yield from (x for child in sorted(path.iterdir()) for x in self._foreign(child))
        elif path.is_symlink() or (path.exists() and self._name(path) not in self._ours):
            yield path

    def claim(self, patterns: Iterable[str], inputs: Iterable[Path] = ()) -> None:
        """Refuse, before any work, if a result could land on a file of the user's or on an input."""
        for pattern in patterns:
            for match in self.path.glob(pattern):
                for foreign in self._foreign(match):
                    raise not_ours(foreign, "-d")
        results = {self.path.resolve() / name for name in self._ours}
        for source in inputs:
            if source.resolve() in results:
                raise InputError(
                    f"{source} is a result of an earlier run in {self.path}, which this one replaces. Give another -d."
                )

    @contextmanager
    def staging(self) -> Iterator[Path]:
        """A place to work in. Its files move in on success; earlier results stay until then.

        After a failed simulation the work is kept apart, for its error files.
        """
        try:
            self.path.mkdir(parents=True, exist_ok=True)
            work = Path(tempfile.mkdtemp(prefix=".running-", dir=self.path)).resolve()
        except OSError as error:
            raise InputError(f"{self.path}: cannot write here: {error.strerror}. Give another -d.") from None
        try:
            yield work
            self._move_in(work, "", stale=self._ours)
        except SimulationError as error:
            if next(self._foreign(self.path / _FAILED), None):
                raise
            self._move_in(work, _FAILED, stale={name for name in self._ours if name.startswith(f"{_FAILED}/")})
            raise SimulationError(
                f"{error}\nThe model as it was run and EnergyPlus's files are in {self.path / _FAILED}."
            ) from None
        finally:
            shutil.rmtree(work, ignore_errors=True)

    def _move_in(self, work: Path, into: str, stale: set[str]) -> None:
        files = [
            file for file in work.rglob("*") if file.is_file() and not any(x.startswith(".fmu-") for x in file.parts)
        ]
        moves = {file: self.path / into / file.relative_to(work) for file in files}
        for target in moves.values():
            for foreign in self._foreign(target):
                raise not_ours(foreign, "-d")
        new = {self._name(target) for target in moves.values()}
        stale = stale - new
        self._write_manifest(self._ours | new)
        for name in stale:
            with suppress(OSError):
                (self.path / name).unlink()
                for parent in PurePosixPath(name).parents[:-1]:
                    (self.path / parent).rmdir()
        for file, target in moves.items():
            target.parent.mkdir(parents=True, exist_ok=True)
            os.replace(file, target)
        self._write_manifest(self._ours - stale)

    def _write_manifest(self, names: set[str]) -> None:
        self._ours = names
        (self.path / MANIFEST).write_text(json.dumps({"format": 1, "files": sorted(names)}, indent=1), encoding="utf-8")
