"""Named fields, defined once, that serve as Python objects and as rows of a numpy array for compiled code."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Annotated, Any, ClassVar, TypeVar, get_args, get_origin, get_type_hints

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
R = TypeVar("R", bound="Record")

_ZEROS = {"f": 0.0, "i": 0, "b": False}
_KINDS: dict[np.dtype[Any], type[Record]] = {}


def _field_type(hint: Any) -> Any:
    """A list is annotated with its greatest length: `Annotated[list[list[float]], 3, 3]`."""
    kind, *notes = get_args(hint) if get_origin(hint) is Annotated else [hint]
    while get_origin(kind) is list:
        (kind,) = get_args(kind)
    return getattr(kind, "dtype", kind), tuple(note for note in notes if isinstance(note, int))


class Record:
    """Its annotations are its fields. Those that are not given are zero."""

    dtype: ClassVar[np.dtype[Any]]
    hints: ClassVar[dict[str, Any]]

    def __init_subclass__(cls) -> None:
        hints = get_type_hints(cls, include_extras=True)
        cls.hints = {name: hint for name, hint in hints.items() if name not in Record.__annotations__}
        cls.dtype = np.dtype([(name, *_field_type(hint)) for name, hint in cls.hints.items()], align=True)
        _KINDS[cls.dtype] = cls

    def __init__(self, **values: Any) -> None:
        if unknown := values.keys() - self.hints.keys():
            raise TypeError(f"{type(self).__name__} has no {unknown}")
        for name in self.hints:
            setattr(self, name, values[name] if name in values else _zero(self.dtype[name]))


def record_kind(dtype: np.dtype[Any]) -> type[Record]:
    return _KINDS[dtype]


def _zero(dtype: np.dtype[Any]) -> Any:
    return _ZEROS[dtype.kind] if dtype.kind in _ZEROS else unpack(np.zeros(1, dtype))[0]


def unpack(rows: Array) -> list[Any]:
    """An array as lists of Python's own numbers and objects, with which uncompiled code is many times faster."""
    if rows.dtype.names is None:
        return rows.tolist()
    kind = _KINDS[rows.dtype]
    if rows.ndim > 1:
        return [unpack(row) for row in rows]
    records = [object.__new__(kind) for _ in rows]
    for name in rows.dtype.names:
        for record, value in zip(records, unpack(rows[name]), strict=True):
            setattr(record, name, value)
    return records


def store(rows: Array, values: Sequence[Any]) -> None:
    """The reverse of `unpack`. A list may be shorter than its field."""
    if rows.ndim > 1:
        for row, value in zip(rows, values, strict=False):
            store(row, value)
    elif rows.dtype.names is None:
        rows[: len(values)] = values
    else:
        for name in rows.dtype.names:
            store(rows[name], [getattr(record, name) for record in values])


def pack(kind: type[R], records: Sequence[R]) -> Array:
    rows = np.zeros(len(records), kind.dtype)
    store(rows, records)
    return rows
