"""All that relies on parts of numba which it does not document. None of it is used with an untested release.

`coupling/timestep/exchange.py` also uses `types.ExternalFunction`, behind the same check, and `native/c_source.py`
knows numba's calling convention.
"""

import ctypes
import sys
from collections.abc import Callable
from pathlib import Path
from types import FunctionType
from typing import Any

TESTED = range(61, 69)  # the releases 0.61 to 0.68, as in pyproject.toml. .ci/run tests the first and the last
REQUIREMENT = f"numba>=0.{TESTED.start},<0.{TESTED.stop}"
# As in C, there are no exceptions and no reference counts. numba has no public switch for the counts.
OPTIONS: dict[str, Any] = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}


def is_tested(version: str) -> bool:
    return version.startswith(tuple(f"0.{minor}." for minor in TESTED))


def as_if_from(file: Path, function: FunctionType) -> FunctionType:
    """numba keeps a function's cache beside its file. Its public setting would move the host's other caches too."""
    return FunctionType(function.__code__.replace(co_filename=str(file)), function.__globals__)


def cache_path(compiled: Any) -> str:
    return compiled.stats.cache_path


def entry_point(compiled: Any, kinds: tuple[Any, ...]) -> Callable[..., Any]:
    """For arguments of these types. The public call looks at their types each time, which takes as long as a step."""
    return compiled.compile(kinds)


def llvm_text(function: FunctionType, kinds: tuple[Any, ...]) -> tuple[str, str]:
    """The function's symbol and its module, without the wrapper that Python would call it by."""
    import numba

    options: dict[str, Any] = OPTIONS | {"no_cpython_wrapper": True}
    compiled: Any = numba.njit(**options)(function)
    compiled.compile(kinds)
    return compiled.overloads[kinds].fndesc.mangled_name, compiled.inspect_llvm(kinds)


def bind_to_this_python() -> None:
    """On Windows LLVM takes a function from the library loaded last, and EnergyPlus brings a Python of its own."""
    if sys.platform == "win32":
        from llvmlite.binding import add_symbol

        def word(offset: int) -> int:
            return ctypes.c_uint32.from_address(sys.dllhandle + offset).value

        exports = word(word(0x3C) + 0x88)  # by the PE format; its count of names is at 24, and their table at 32
        for i in range(word(exports + 24)):
            name = ctypes.string_at(sys.dllhandle + word(word(exports + 32) + 4 * i)).decode()
            add_symbol(name, ctypes.cast(ctypes.pythonapi[name], ctypes.c_void_p).value)
