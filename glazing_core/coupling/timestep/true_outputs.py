"""What only the FMU knows of a coupled window: its true outer face, its hottest point and its stored heat."""

from ...thermal.runtime.records import Record
from ...thermal.runtime.variables import Outputs
from .exchange import Handles, value

INNERMOST = -1.0


class TrueOutputs(Record):
    """Of the present hour: two means, the heat that went into store, and the pane that was hottest."""

    outer_c: float
    hottest_c: float
    stored_j_m2: float
    held_j_m2: float
    peak_c: float
    hottest_pane: float  # in the hottest step; INNERMOST where the FMU rests and the inner face is the warmer one


def record(engine: int, handles: Handles, truth: TrueOutputs, answer: Outputs, was_stepped: bool, step: int) -> None:
    """After an hour's nth step. The FMU's differences go onto EnergyPlus's faces, so its own errors drop out."""
    outer_c, inner_c = value(engine, handles.outer_c), value(engine, handles.inner_c)
    hottest_c, pane = max(outer_c, inner_c), 1.0 if outer_c > inner_c else INNERMOST
    if was_stepped:
        pane = answer.hottest_pane
        outer_c += answer.mean_outer_temperature - answer.shifted_outer_temperature
        above_outer_k = answer.mean_hottest_temperature - answer.mean_outer_temperature
        above_inner_k = answer.mean_hottest_temperature - answer.mean_inner_temperature
        hottest_c = outer_c + above_outer_k if abs(above_outer_k) < abs(above_inner_k) else inner_c + above_inner_k
    if step == 1 or hottest_c > truth.peak_c:
        truth.peak_c, truth.hottest_pane = hottest_c, pane
    truth.outer_c += (outer_c - truth.outer_c) / step
    truth.hottest_c += (hottest_c - truth.hottest_c) / step
    truth.stored_j_m2 = truth.stored_j_m2 * (step > 1) + answer.stored_heat - truth.held_j_m2
    truth.held_j_m2 = answer.stored_heat
