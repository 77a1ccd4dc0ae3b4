"""Prints one of `FUNCTIONS` as LLVM's text, for any 64-bit processor. Its one symbol is `numba_<name>`.

This is a process of its own, because numba reads which processor to compile for only once, as it is imported.
"""

import re
import sys

import numpy as np

from ..coupling.timestep.exchange import SIGNATURES, declare
from ..thermal.runtime import numba_hooks
from ..thermal.runtime.compiler import register_callees
from .functions import FUNCTIONS, signature

ENVIRONMENT = {"NUMBA_CPU_NAME": "generic", "NUMBA_CPU_FEATURES": "", "NUMBA_DISABLE_JIT": "0"}
_NEVER_CALLED = 1  # the address of each of EnergyPlus's functions: numba wants one, though nothing is run here


def llvm_text(name: str) -> str:
    import numba
    from llvmlite.binding import parse_assembly

    for engine_function in SIGNATURES:
        declare(engine_function, _NEVER_CALLED)
    register_callees(FUNCTIONS[name])
    arrays, scalars = signature(name)
    examples = [*(np.zeros(1, kind.dtype) for kind in arrays.values()), *(kind() for kind in scalars.values())]
    symbol, text = numba_hooks.llvm_text(FUNCTIONS[name], tuple(map(numba.typeof, examples)))
    module = parse_assembly(text)
    for value in (*module.functions, *module.global_variables):
        if value.name == symbol:
            value.name, value.visibility = f"numba_{name}", "hidden"
        elif not value.is_declaration:
            value.linkage = "internal"
    return re.sub(r"^target .*\n", "", str(module), flags=re.M)


if __name__ == "__main__":
    sys.stdout.buffer.write(llvm_text(sys.argv[1]).encode())
