"""Loading a C kernel, and handing it arrays."""

import ctypes
import os
from pathlib import Path
from typing import Any

import numpy as np


def kernel_files(folder: Path) -> list[Path]:
    return sorted(path for path in folder.glob("_kernel.*") if path.suffix in (".so", ".pyd"))


def load_kernel(folder: Path) -> ctypes.PyDLL | None:
    """None if it was not built, was built for another platform, or GLAZING_CORE_KERNEL is 0."""
    for path in kernel_files(folder) if os.environ.get("GLAZING_CORE_KERNEL") != "0" else []:
        try:
            return ctypes.PyDLL(str(path))
        except OSError:
            continue
    return None


def struct(**members: Any) -> Any:
    """A pointer to a C struct with these members, in this order: int64_t, double, or a pointer to an
    array's data. It keeps the arrays alive."""
    fields: list[tuple[str, Any]] = []
    values = []
    for name, value in members.items():
        if isinstance(value, np.ndarray):
            assert value.flags.c_contiguous and value.dtype in (np.float64, np.int64), name
            fields.append((name, ctypes.c_void_p))
            values.append(value.ctypes.data)
        else:
            fields.append((name, ctypes.c_double if isinstance(value, float) else ctypes.c_int64))
            values.append(value)
    made = type("Arguments", (ctypes.Structure,), {"_fields_": fields})(*values)
    made.arrays = members
    return ctypes.byref(made)
