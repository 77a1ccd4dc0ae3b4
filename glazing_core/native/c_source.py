"""C that is written from the Python definitions: the records, the FMU's variables, and the calls into numba's code."""

import json
from collections.abc import Iterator
from ctypes import c_double, c_int
from typing import Any

import numpy as np

from ..coupling.timestep.exchange import SIGNATURES
from ..fmi.model_description import FIRST_PARAMETER, PARAMETERS
from ..thermal.runtime import limits
from ..thermal.runtime.bank import DEFAULT_TOLERANCE_K
from ..thermal.runtime.records import Record, record_kind
from ..thermal.runtime.variables import FIRST_TEMPERATURE, INPUTS, OUTPUTS
from .functions import FUNCTIONS, signature
from .tables_file import Heading

_FIELD_TYPES = {"f": "double", "i": "int64_t", "b": "uint8_t"}
_SCALAR_TYPES: dict[Any, str] = {float: "double", int: "int64_t", bool: "uint8_t", c_double: "double", c_int: "int"}
_PREAMBLE = """\
#include <stddef.h>
#include <stdint.h>

#ifdef _WIN32
#define EXPORT __declspec(dllexport)
#else
#define EXPORT __attribute__((visibility("default")))
#endif

typedef struct { void *rows; int64_t count; } Array;
typedef struct { const char *name; double least, most; const char *hint; } Range;
"""


def _structs(kind: np.dtype[Any], done: set[str]) -> Iterator[str]:
    """A record after those that it holds. The compiler checks that it lays each field out as numpy does."""
    name, fields, checks = record_kind(kind).__name__, [], []
    if name in done:
        return
    done.add(name)
    for field, (whole, offset, *_) in (kind.fields or {}).items():
        if whole.base.names:
            yield from _structs(whole.base, done)
        item = record_kind(whole.base).__name__ if whole.base.names else _FIELD_TYPES[whole.base.kind]
        fields.append(f"{item} {field}{''.join(f'[{length}]' for length in whole.shape)};")
        checks.append(f" && offsetof({name}, {field}) == {offset}")
    yield f"typedef struct {{ {' '.join(fields)} }} {name};"
    yield f'_Static_assert(sizeof({name}) == {kind.itemsize}{"".join(checks)}, "{name} is laid out as in numpy");'


def _ranges(name: str, rows: list[tuple[str, float, float, str]]) -> str:
    items = (f"{{{json.dumps(x)}, {least!r}, {most!r}, {json.dumps(hint)}}}" for x, least, most, hint in rows)
    return f"static const Range {name}[] = {{{', '.join(items)}}};"


def _variables() -> Iterator[str]:
    yield f"enum {{ INPUT_COUNT = {len(INPUTS)}, OUTPUT_COUNT = {len(OUTPUTS)}, FIRST_PARAMETER = {FIRST_PARAMETER} }};"
    yield f"enum {{ FIRST_TEMPERATURE = {FIRST_TEMPERATURE} }};"
    yield f"enum {{ SHADE_STATE = {list(INPUTS).index('shade_state')} }};"
    yield f"enum {{ {', '.join(name.upper() for name in PARAMETERS)}, PARAMETER_COUNT }};"
    yield f"static const double DEFAULT_TOLERANCE_K = {DEFAULT_TOLERANCE_K!r}, ROUNDING = {limits.ROUNDING!r};"
    yield _ranges("INPUT_RANGES", [(x, *limits.RANGES[x], limits.HINTS[about.unit]) for x, about in INPUTS.items()])
    yield _ranges("PARAMETER_RANGES", [(x, y.least, y.most, y.hint) for x, y in PARAMETERS.items()])


def _prototype(name: str) -> str:
    arrays, scalars = signature(name)
    listed = "".join(f", {_SCALAR_TYPES[kind]} {key}" for key, kind in scalars.items())
    return f"EXPORT int64_t glazing_{name}(const Array arrays[{len(arrays)}]{listed})"


def header() -> str:
    done: set[str] = set()
    kinds: list[type[Record]] = [Heading, *signature("step_all").arrays.values()]
    structs = [line for kind in kinds for line in _structs(kind.dtype, done)]
    return "\n".join([_PREAMBLE, *structs, *_variables(), *(f"{_prototype(name)};" for name in FUNCTIONS), ""])


def _call_into_numba(name: str) -> Iterator[str]:
    """By numba's convention: pointers for the result and for an exception, then each array as seven words."""
    arrays, scalars = signature(name)
    types = ["int64_t *, void **", *["void *, void *, int64_t, int64_t, void *, int64_t, int64_t"] * len(arrays)]
    values = ["&result, &exception"]
    for i, size in enumerate(kind.dtype.itemsize for kind in arrays.values()):
        values.append(f"NULL, NULL, arrays[{i}].count, {size}, arrays[{i}].rows, arrays[{i}].count, {size}")
    yield f"int32_t numba_{name}({', '.join([*types, *(_SCALAR_TYPES[kind] for kind in scalars.values())])});"
    yield f"{_prototype(name)} {{ int64_t result = 0; void *exception = NULL;"
    yield f"    numba_{name}({', '.join([*values, *scalars])}); return result; }}"


def _call_into_engine(name: str) -> Iterator[str]:
    """The plugin stores the address of EnergyPlus's function in `glazing_engine_<name>`."""
    result, *arguments = (_SCALAR_TYPES.get(kind, "void") for kind in SIGNATURES[name])
    typed = ", ".join(f"{kind} x{i}" for i, kind in enumerate(["int64_t", *arguments]))
    passed = ", ".join(f"x{i}" for i in range(1 + len(arguments)))
    returned = "" if result == "void" else "return "
    yield f"EXPORT {result} (*glazing_engine_{name})({typed});"
    yield f"{result} energyplus_{name}({typed}) {{ {returned}glazing_engine_{name}({passed}); }}"


def calls() -> str:
    into_numba = (line for name in FUNCTIONS for line in _call_into_numba(name))
    into_engine = (line for name in SIGNATURES for line in _call_into_engine(name))
    return "\n".join(['#include "generated.h"', *into_numba, *into_engine, ""])
