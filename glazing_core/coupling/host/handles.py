"""Looking up EnergyPlus's handles by name, and storing them where the compiled timestep reads them."""

import struct
from collections.abc import Mapping, Sequence
from ctypes import c_char_p
from typing import Any, NamedTuple

from .engine_api import EngineApi

ABSENT = -1  # the handle of something that is not there
_FEW = 16


class MissingHandleError(LookupError):
    """EnergyPlus does not have, or not yet, a variable or actuator."""


class Lookup(NamedTuple):
    """The handle for `key` goes into an array of records, at an offset in bytes."""

    kind: str  # "variable", "construction", "engine", or the component type of an actuator
    name: str  # of the variable, or the actuator's control type
    key: str
    array: str
    offset: int


def _actuator_handles(api: EngineApi, kind: str, control: str, keys: Sequence[str]) -> list[int]:
    """EnergyPlus searches all its actuators for each handle. A handle is a place in its list of them, so
    for many keys that list is read once, and trusted if it agrees with the search on the last key."""

    def search(key: str) -> int:
        handle = api.call("getActuatorHandle", kind, control, key)
        if handle == ABSENT:
            raise MissingHandleError(f"EnergyPlus has no actuator '{control}' for '{key}'.")
        return handle

    if len(keys) > _FEW:
        listed = api.function("listAllAPIDataCSV", c_char_p)(api.state).upper().split(b"\n")
        places = {line.rpartition(b",")[0]: place for place, line in enumerate(listed)}
        lines = (f"Actuator,{kind},{control},{key}".encode(errors="replace").upper() for key in keys)
        handles = [places.get(line, ABSENT) for line in lines]
        if ABSENT not in handles and handles[-1] == search(keys[-1]):
            return handles
    return [search(key) for key in keys]


class HandleStore:
    def __init__(self, api: EngineApi, lookups: Sequence[Lookup], arrays: Mapping[str, Any]) -> None:
        """`arrays` are buffers that can be written."""
        self._api, self._lookups, self._arrays = api, lookups, arrays
        self._variables: dict[tuple[str, str], int] = {}
        self._whole_number = next((x.name, x.key) for x in lookups if x.name == "Site Rain Status")

    def _store(self, lookup: Lookup, value: float | None, number_format: str = "q") -> None:
        struct.pack_into(number_format, self._arrays[lookup.array], lookup.offset, value)

    def _take_variables(self) -> None:
        for lookup in self._lookups:
            variable = lookup.name, lookup.key
            if lookup.kind == "variable":
                if variable not in self._variables:
                    handle = self._api.call("getVariableHandle", *variable)
                    if handle == ABSENT:
                        raise MissingHandleError("EnergyPlus has no variable '{}' for '{}'.".format(*variable))
                    self._variables[variable] = handle
                self._store(lookup, self._variables[variable])

    def connect(self) -> None:
        """Raises MissingHandleError until EnergyPlus has set everything up."""
        self._take_variables()
        actuators: dict[tuple[str, str], list[Lookup]] = {}
        for lookup in self._lookups:
            if lookup.kind == "engine":
                self._store(lookup, self._api.state.value)
            elif lookup.kind == "construction":  # it is compared with the value of a variable
                self._store(lookup, self._api.call("getConstructionHandle", lookup.key), "d")
            elif lookup.kind != "variable":
                actuators.setdefault((lookup.kind, lookup.name), []).append(lookup)
        for (kind, control), alike in actuators.items():
            handles = _actuator_handles(self._api, kind, control, [lookup.key for lookup in alike])
            for lookup, handle in zip(alike, handles, strict=True):
                self._store(lookup, handle)

    def refresh(self) -> None:
        """EnergyPlus 23 numbers whole-number variables after all others, so each new variable moves their handles."""
        if self._api.call("getVariableHandle", *self._whole_number) != self._variables[self._whole_number]:
            self._variables.clear()
            self._take_variables()
