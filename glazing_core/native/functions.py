"""The two Python functions that the library is made of, and the types of their arguments."""

from typing import Any, NamedTuple, get_args, get_type_hints

from ..coupling.timestep.tasks import perform
from ..thermal.runtime.bank import step_all
from ..thermal.runtime.records import Record

FUNCTIONS: dict[str, Any] = {"step_all": step_all, "perform": perform}


class Signature(NamedTuple):
    """Arrays of records come first. Both functions return a whole number."""

    arrays: dict[str, type[Record]]
    scalars: dict[str, type]


def signature(name: str) -> Signature:
    hints = {key: hint for key, hint in get_type_hints(FUNCTIONS[name]).items() if key != "return"}
    arrays = {key: get_args(hint)[0] for key, hint in hints.items() if get_args(hint)}
    return Signature(arrays, {key: hint for key, hint in hints.items() if key not in arrays})
