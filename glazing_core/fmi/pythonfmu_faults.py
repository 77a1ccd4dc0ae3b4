"""The workarounds for the faults of pythonfmu 0.7.0, each with the fault that it answers.

They were written for two libraries, which are known by their hashes, and no FMU is built with any other. Those that
change reference counts also need a Python whose objects they know, and the FMU refuses to start in any other.

This file is copied into every FMU, so it imports nothing from glazing_core.
"""

import ctypes
import hashlib
import os
import re
import struct
import sys
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NoReturn

from pythonfmu import Fmi2Slave
from pythonfmu.enums import Fmi2Status

_LINUX_SHA256 = "4be156a552c16f30eb4395805c59855d8d4086056d0f165442565f6c5fbac0c9"
_WINDOWS_SHA256 = "24de3fd7a3a18eae5e9106f42924a146eeed7ae7234a6d34f6f5fdae62e65a6e"
_OLDEST_PYTHON, _NEWEST_PYTHON = (3, 11), (3, 15)  # .ci/run tests both
_PINNED = 2**30  # more references than will ever be released
_PLAIN_PATH = re.compile(r"([A-Za-z]:)?[\w./\\-]+", re.ASCII)

_held: list["MendedSlave"] = []  # the instances that still have their data
_sweeping, _importing = threading.Lock(), threading.Lock()


def mended_library(library: bytes) -> bytes | None:
    """The library as an FMU carries it, or None if it is not one of the two known ones.

    Fault: the Linux library runs two functions when it is unloaded, and both release the same pointer. At a host's
    exit the second writes to freed memory, and about one process in twenty aborts. So the list of those functions is
    cut to the first. ELF's dynamic section gives its size, under the tag DT_FINI_ARRAYSZ.
    """
    size_tag, function_bytes = 28, 8
    both, first = (struct.pack("<QQ", size_tag, count * function_bytes) for count in (2, 1))
    mended = {_LINUX_SHA256: library.replace(both, first), _WINDOWS_SHA256: library}
    return mended.get(hashlib.sha256(library).hexdigest())


@contextmanager
def importing(module: str) -> Iterator[None]:
    """Fault: pythonfmu's builder imports the slave by way of sys.path, and leaves its folder there."""
    with _importing:
        search_path = sys.path.copy()
        try:
            yield
        except BaseException:
            for name in [name for name in sys.modules if name.startswith(module)]:  # their folder is about to go
                del sys.modules[name]
            raise
        finally:
            sys.path[:] = search_path


def plain_place(preferred: Path) -> Path | None:
    """A folder in which to unpack an FMU for a master that names the FMU's resources by a URI.

    Fault: pythonfmu decodes %20 in a URI and no other escape, and then crashes.
    """
    shared = os.environ.get("PUBLIC", "/tmp")  # on Windows the temporary folder has the user's name in it
    places = (Path(x).resolve() for x in (preferred, tempfile.gettempdir(), shared))
    return next((x for x in places if _PLAIN_PATH.fullmatch(str(x)) and os.access(x, os.W_OK)), None)


def resource_location(folder: Path) -> bytes:
    """Not a URI, but a path from the working folder, which is the run's own.

    Fault: as for `plain_place`. On Windows pythonfmu also reads the path in the ANSI code page.
    """
    return os.path.relpath(folder / "resources").encode()


def keep_globals(names: dict[str, Any]) -> None:
    """Fault: pythonfmu runs the slave's file for each instance, and releases a reference to its globals that it never
    took. Python then crashes after a few instances."""
    ctypes.pythonapi.Py_IncRef(ctypes.py_object(names))


def _reference_count(target: object) -> ctypes.c_int32:
    return ctypes.c_int32.from_address(id(target))


def _is_known_python() -> bool:
    """Whether it is a tested release, and an object's first four bytes do count its references."""
    if sys.implementation.name != "cpython" or not _OLDEST_PYTHON <= sys.version_info[:2] <= _NEWEST_PYTHON:
        return False
    references = [object()] * 7
    return _reference_count(references[0]).value == len(references)


class MendedSlave(Fmi2Slave):  # type: ignore[misc]
    """A slave that its host outlives."""

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        if "logger" not in kwargs:  # the builder's instance, which pythonfmu's library never sees
            return
        if sys.path[0] == self.resources:  # Fault: pythonfmu puts this folder there again for each instance.
            del sys.path[0]
        if not _is_known_python():
            versions = "{}.{} to {}.{}".format(*_OLDEST_PYTHON, *_NEWEST_PYTHON)
            _raise_aloud(f"This FMU needs the standard build of Python {versions}, but its host has {sys.version}.")

    def _get_log_queue(self) -> list[Any]:
        """pythonfmu asks for this list once, as it takes hold of an instance.

        Fault: it releases the class, the instance and the list at each exception, even an interrupt, and again when
        the instance is freed. So all three are pinned for good. The list's count shows which instances were released,
        and those lose their data here.
        """
        with _sweeping:
            for other in _held.copy():
                if _reference_count(other.log_queue).value < _PINNED:
                    _held.remove(other)
                    other.drop_data()
        queue = self.log_queue  # this reference becomes pythonfmu's
        _reference_count(queue).value = _reference_count(self).value = _reference_count(type(self)).value = _PINNED
        _held.append(self)
        return queue

    def drop_data(self) -> None:
        """Free what is large. The instance itself is never freed."""
        raise NotImplementedError

    def fail(self, message: str) -> NoReturn:
        """Fault: only an exception makes pythonfmu return an error. A step that returns False passes for the end of
        the simulation."""
        self.log(message, Fmi2Status.error)
        _reference_count(self.log_queue).value += 1  # the master may go on with other inputs
        _raise_aloud(message)


def _raise_aloud(message: str) -> NoReturn:
    """Fault: pythonfmu drops an error's text unless the master asks for a log."""
    print(f"glazing-core FMU: {message}", file=sys.stderr)
    raise ValueError(message)
