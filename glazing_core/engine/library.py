"""EnergyPlus's C interface, through ctypes, so that one code serves the wheel and any installation.

This runs only in a child process: the engine exits or aborts its process on some inputs.
"""

import ctypes
import os
import re
import sys
from collections.abc import Callable, Sequence
from ctypes import CFUNCTYPE, c_char_p, c_void_p
from pathlib import Path
from typing import Any

_CPP_LIBRARY = "libstdc++.so.6.*"


def _load_newer_cpp_library() -> None:
    """A process has one C++ library, the first that is loaded. The engine would take Linux's own, which may be too old
    for the numba or scipy of a conda environment. The newer of the two serves all."""
    system = [*Path("/usr").glob(f"lib*/{_CPP_LIBRARY}"), *Path("/usr/lib").glob(f"*-linux-gnu/{_CPP_LIBRARY}")]
    own = list(Path(sys.base_prefix, "lib").glob(_CPP_LIBRARY))
    found = [x for x in system + own if re.fullmatch(r"\.\d+", x.suffix)]
    newest = max(found, key=lambda x: int(x.suffix[1:]), default=None)
    if newest in own and newest not in system:
        ctypes.CDLL(str(newest))


class Runtime:
    def __init__(self, library: Path) -> None:
        _load_newer_cpp_library()
        self._library = ctypes.CDLL(str(library))
        self.quick_library = ctypes.PyDLL(str(library))  # keeps the GIL: the many small calls of each timestep
        self._library.stateNew.restype = c_void_p
        self.state = c_void_p(self._library.stateNew())
        self._callbacks: list[Any] = []

    def version(self) -> str:
        self._library.energyPlusVersion.restype = c_char_p
        return self._library.energyPlusVersion().decode()

    def on(self, event: str, callback: Callable[[Any], None], argument: Any = c_void_p) -> None:
        self._callbacks.append(CFUNCTYPE(None, argument)(callback))
        self._library[event](self.state, self._callbacks[-1])

    def run(self, arguments: Sequence[str]) -> int:
        self._library.setConsoleOutputState(self.state, 0)
        words = [b"energyplus", *map(os.fsencode, arguments)]
        return self._library.energyplus(self.state, len(words), (c_char_p * len(words))(*words))
