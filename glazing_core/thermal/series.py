"""One window through a series of conditions, and the names of the temperatures through it."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from .runtime.bank import BadInputError, Bank, Description
from .runtime.records import Array
from .runtime.variables import OUTPUTS, Temperatures

_FEW_STEPS = 50  # quicker to solve uncompiled than to load the compiled code
_STEPS_AT_ONCE = 4000  # so that a long series needs little more memory than its result


class TemperatureOutput(NamedTuple):
    name: str
    description: str
    place: int  # among the numbers of `Temperatures`


def places(field: str, count: int) -> range:
    """Of the first numbers of a field of `Temperatures`."""
    assert Temperatures.dtype.fields is not None
    first = Temperatures.dtype.fields[field][1] // 8
    return range(first, first + count)


def _interlayer_numbers(stack: Array) -> Iterator[tuple[int, int]]:
    """Of each one's pane, and its own in that pane. Both count from 1."""
    panes, seen = np.cumsum(stack["layers"]["is_pane"]), Counter[int]()
    for layer in stack["interlayers"]["layer"][: stack["interlayer_count"]]:
        seen[layer] += 1
        yield int(panes[layer]), seen[layer]


def temperature_outputs(tables: Description) -> list[TemperatureOutput]:
    """Of a glazing on its own, whose last stack has its shades in place."""
    stack = tables.stacks[-1]
    panes = int(stack["layers"]["is_pane"].sum())
    labels = {
        "faces": [(f"face_temperature_{i + 1}", f"Face {i + 1}, two to a pane") for i in range(2 * panes)],
        "interlayers": [
            (f"interlayer_temperature_{pane}_{n}", f"Middle of interlayer {n} of pane {pane}")
            for pane, n in _interlayer_numbers(stack)
        ],
        "cavities": [(f"cavity_temperature_{i}", f"Gas between panes {i} and {i + 1}") for i in range(1, panes)],
        "shades": [
            (f"shade_temperature_{i + 1}", f"Shading layer {i + 1}") for i in range(stack["layer_count"] - panes)
        ],
    }
    return [
        TemperatureOutput(*label, place)
        for field, found in labels.items()
        for label, place in zip(found, places(field, len(found)), strict=True)
    ]


def solve_steps(
    tables: Description, columns: Mapping[str, Array], steps: int, step_s: float, temperatures: Sequence[int]
) -> Array:
    """[step, number]: the OUTPUTS, and then the temperatures at these places. A BadInputError has the step as its row.

    The series is solved in parts of one length. Spare rows in the last part repeat its last inputs.
    """
    length = math.ceil(steps / math.ceil(steps / _STEPS_AT_ONCE))
    bank = Bank(tables, np.repeat(tables.start_inputs, length), is_compiled=steps > _FEW_STEPS)
    bank.checks_limits = True
    found = np.empty((steps, len(OUTPUTS) + len(temperatures)))
    for start in range(0, steps, length):
        rows, part = np.minimum(np.arange(start, start + length), steps - 1), found[start : start + length]
        for name, values in columns.items():
            bank.inputs[name] = values[rows] if values.ndim else values
        try:
            part[:, : len(OUTPUTS)] = bank.run(step_s).view(float).reshape(length, -1)[: len(part)]
        except BadInputError as error:
            raise BadInputError(int(rows[error.row]), str(error)) from None
        part[:, len(OUTPUTS) :] = bank.temperatures.view(float).reshape(length, -1)[: len(part), temperatures]
    return found
