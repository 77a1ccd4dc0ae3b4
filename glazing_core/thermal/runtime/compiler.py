"""Running the timestep's functions: compiled by numba where that is installed, and else as they are."""

import ctypes
import getpass
import hashlib
import importlib.util
import logging
import os
import sys
import tempfile
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache, partial
from pathlib import Path
from types import FunctionType
from typing import Any

from .records import Array, store, unpack

_NOTICE = "glazing-core is compiling its timestep. That happens once after an install, and takes under a minute."
# No exceptions and no reference counts, as in C.
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}
_known: set[FunctionType] = set()
_preparing = threading.Lock()


def is_compiling() -> bool:
    """GLAZING_CORE_KERNEL=0 turns numba off, for a debugger."""
    if os.environ.get("GLAZING_CORE_KERNEL") == "0" or sys.modules.get("numba", True) is None:
        return False
    return importlib.util.find_spec("numba") is not None


@cache
def numba_fault() -> str:
    """Why an installed numba cannot be used, as beside a numpy that is too new for it; or nothing."""
    try:
        importlib.import_module("numba")
    except (ImportError, OSError) as error:
        return f"numba cannot be loaded ({error}). Install it again with: pip install --force-reinstall numba"
    return ""


@cache
def cache_folder() -> Path:
    """The user's own, or else a temporary one. The install itself may be read-only."""
    usual = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or os.path.expanduser("~/.cache")
    with suppress(OSError):
        Path(usual, "glazing-core").mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=Path(usual, "glazing-core")).close()
        return Path(usual, "glazing-core")
    with suppress(OSError, KeyError):
        folder = Path(tempfile.gettempdir(), f"glazing-core-{getpass.getuser()}")
        folder.mkdir(mode=0o700, exist_ok=True)
        if not hasattr(os, "getuid") or folder.lstat().st_uid == os.getuid():  # code is loaded from it
            return folder
    return Path(tempfile.mkdtemp(prefix="glazing-core-"))


def _reached_from(function: FunctionType, found: dict[FunctionType, None]) -> dict[FunctionType, None]:
    found[function] = None
    for name in function.__code__.co_names:
        other = function.__globals__.get(name)
        if isinstance(other, FunctionType) and other not in found:
            _reached_from(other, found)
    return found


def _home(function: FunctionType) -> Path:
    """numba keys its cache by a function's own file, and overlooks changes in those that it calls. So the function
    is given a file in a folder named after all that code, which is the same wherever an FMU is unpacked."""
    folders = {Path(x.__code__.co_filename).parent for x in _reached_from(function, {})}
    sources = sorted(path.read_bytes() for folder in folders for path in folder.glob("*.py"))
    digest = hashlib.sha256(
        b"".join([function.__module__.encode(), function.__name__.encode(), sys.version.encode(), *sources])
    )
    return cache_folder() / digest.hexdigest()[:16] / f"{function.__name__}.py"


def announce(function: Any) -> None:
    """Says so, once, if the function has yet to be compiled. The mark is on the logger, which an FMU's copy shares."""
    log = logging.getLogger("glazing_core")
    if is_compiling() and not hasattr(log, "has_announced") and not any(_home(function).parent.rglob("*.nbi")):
        log.warning(_NOTICE)
        vars(log)["has_announced"] = True


def _bind_to_this_python() -> None:
    """On Windows LLVM takes a function from the library loaded last, and EnergyPlus brings a Python of its own."""
    if sys.platform == "win32":
        from llvmlite.binding import add_symbol

        def word(offset: int) -> int:
            return ctypes.c_uint32.from_address(sys.dllhandle + offset).value

        exports = word(word(0x3C) + 0x88)  # by the PE format; its count of names is at 24, and their table at 32
        for i in range(word(exports + 24)):
            name = ctypes.string_at(sys.dllhandle + word(word(exports + 32) + 4 * i)).decode()
            add_symbol(name, ctypes.cast(ctypes.pythonapi[name], ctypes.c_void_p).value)


@cache
def _compiled(function: FunctionType) -> Callable[..., Any]:
    import numba
    from numba.extending import register_jitable

    with _preparing:
        _bind_to_this_python()
        for callee in _reached_from(function, {}).keys() - _known:
            register_jitable(**_OPTIONS)(callee)
            _known.add(callee)
    announce(function)
    home = _home(function)
    home.parent.mkdir(exist_ok=True)
    with suppress(FileExistsError):
        home.touch(exist_ok=False)
    rehomed = FunctionType(function.__code__.replace(co_filename=str(home)), function.__globals__)
    return numba.njit(cache=True, **_OPTIONS)(rehomed)


def _entry(compiled: Any, *arguments: Any) -> Callable[..., Any]:
    """For arguments of these types. It does not look at their types again, which would take as long as a step."""
    return compiled.compile(tuple(map(compiled.typeof_pyval, arguments)))


def bind(
    function: Any, private: Sequence[Array], shared: Sequence[Array], *, may_compile: bool = True
) -> Callable[..., Any]:
    """`function` with these arrays as its first arguments. Nobody else reads or changes the private ones.

    Nothing is compiled or converted before the first call.
    """
    bound: Callable[..., Any] | None = None

    def uncompiled(own: list[list[Any]], *arguments: Any) -> Any:
        records = [unpack(rows) for rows in shared]
        result = function(*own, *records, *arguments)
        for rows, changed in zip(shared, records, strict=True):
            store(rows, changed)
        return result

    def call(*arguments: Any) -> Any:
        nonlocal bound
        if bound is None and may_compile and is_compiling():
            if numba_fault():
                logging.getLogger("glazing_core").warning("The timestep runs uncompiled, and slowly: %s", numba_fault())
            else:
                bound = partial(_entry(_compiled(function), *private, *shared, *arguments), *private, *shared)
        if bound is None:
            bound = partial(uncompiled, [unpack(rows) for rows in private])
        return bound(*arguments)

    return call
