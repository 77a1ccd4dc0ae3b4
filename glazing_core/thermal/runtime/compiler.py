"""Running the timestep's functions: compiled by numba where that is installed, and else as they are."""

import getpass
import hashlib
import importlib.util
import logging
import os
import shutil
import sys
import tempfile
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache, partial
from pathlib import Path
from types import FunctionType
from typing import Any

from . import numba_hooks
from .numba_hooks import OPTIONS
from .records import Array, store, unpack

_NOTICE = (
    "glazing-core is compiling its calculation, which takes about a minute. The result is kept for later runs in %s. "
    "If you see this at every run, check that this folder can be written and that its disk is not full."
)
_known: set[FunctionType] = set()
_preparing = threading.Lock()
_log = logging.getLogger("glazing_core")


def is_compiling() -> bool:
    """GLAZING_CORE_KERNEL=0 turns numba off, for a debugger."""
    if os.environ.get("GLAZING_CORE_KERNEL") == "0" or sys.modules.get("numba", True) is None:
        return False
    return importlib.util.find_spec("numba") is not None


@cache
def numba_fault() -> str:
    """Why an installed numba cannot be used, as beside a numpy that is too new for it; or nothing."""
    advice = f'Install it again with: pip install --force-reinstall "{numba_hooks.REQUIREMENT}"'
    try:
        version = importlib.import_module("numba").__version__
    except (ImportError, OSError) as error:
        return f"numba cannot be loaded ({error}). {advice}"
    return "" if numba_hooks.is_tested(version) else f"glazing-core is not tested with numba {version}. {advice}"


@cache
def cache_folder() -> Path:
    """The user's own, or else a temporary one. If neither can be written it is the first, and nothing is kept.

    An FMU uses the same folder, and its host may not have platformdirs.
    """
    parent = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or os.path.expanduser("~/.cache")
    usual = Path(parent, "glazing-core")
    with suppress(OSError):
        usual.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=usual).close()
        return usual
    with suppress(OSError, KeyError):
        folder = Path(tempfile.gettempdir(), f"glazing-core-{getpass.getuser()}")
        folder.mkdir(mode=0o700, exist_ok=True)
        if not hasattr(os, "getuid") or folder.lstat().st_uid == os.getuid():  # code is loaded from it
            return folder
    return usual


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
    if is_compiling() and not hasattr(_log, "has_announced") and not any(_home(function).parent.rglob("*.nbc")):
        _log.warning(_NOTICE, cache_folder())
        vars(_log)["has_announced"] = True


def _by_way_of_cache(function: FunctionType, kinds: tuple[Any, ...]) -> Any:
    """Loads the function from the cache, or compiles and stores it. What cannot be loaded is deleted."""
    import numba

    home = _home(function)
    home.parent.mkdir(exist_ok=True)
    with suppress(FileExistsError):
        home.touch(exist_ok=False)
    announce(function)
    compiled = numba.njit(cache=True, **OPTIONS)(numba_hooks.as_if_from(home, function))
    try:
        numba_hooks.entry_point(compiled, kinds)
    except Exception as error:  # unpickling a damaged file can raise anything
        shutil.rmtree(numba_hooks.cache_path(compiled), ignore_errors=True)
        if not compiled.signatures:
            raise
        _log.warning("The compiled calculation cannot be kept in %s: %s", cache_folder(), error)
    return compiled


def register_callees(function: FunctionType) -> None:
    """Lets numba compile all the plain functions that this one calls."""
    from numba.extending import register_jitable

    with _preparing:
        numba_hooks.bind_to_this_python()
        for callee in _reached_from(function, {}).keys() - _known:
            register_jitable(**OPTIONS)(callee)
            _known.add(callee)


@cache
def _compiled(function: FunctionType, kinds: tuple[Any, ...]) -> Any:
    """For arguments of these types. The cache gets a second try, which repairs it. Then the work goes on without it."""
    import numba

    register_callees(function)
    for _ in range(2):
        with suppress(Exception):  # a fault in the function itself is raised again below
            return _by_way_of_cache(function, kinds)
    _log.warning("The compiled calculation cannot be kept in %s. Delete that folder, or make room.", cache_folder())
    return numba.njit(**OPTIONS)(function)


def _entry(function: FunctionType, *arguments: Any) -> Callable[..., Any]:
    import numba

    kinds = tuple(map(numba.typeof, arguments))
    return numba_hooks.entry_point(_compiled(function, kinds), kinds)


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
                _log.warning("The calculation runs uncompiled, and slowly: %s", numba_fault())
            else:
                bound = partial(_entry(function, *private, *shared, *arguments), *private, *shared)
        if bound is None:
            bound = partial(uncompiled, [unpack(rows) for rows in private])
        return bound(*arguments)

    return call
