"""What the closure check of a run comes to. Its method is in `timestep/closure.py`."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from ..errors import SimulationError
from ..notes import Note
from ..windows.description import WindowPlan
from ..wording import some_of

_NOISE_K = 0.02  # EnergyPlus's own tolerance for a window's faces
_POOR_K, _POOR_BIAS = 0.15, 0.05
_FAILED_SHARE = 0.5  # of the effect, over all the glass


class Closure(NamedTuple):
    """One window's means over the sampled steps, of kelvin at its innermost glass face."""

    error_squared: float
    effect_squared: float
    error_times_effect: float

    @property
    def rms_k(self) -> float:
        return math.sqrt(self.error_squared)

    @property
    def bias(self) -> float:
        """By what share the effect is too large, where that is more than noise."""
        is_noise = abs(self.error_times_effect) <= _NOISE_K * math.sqrt(self.effect_squared)
        return 0.0 if is_noise else self.error_times_effect / self.effect_squared

    @property
    def is_poor(self) -> bool:
        return not (self.rms_k <= _POOR_K and abs(self.bias) <= _POOR_BIAS)


def _likely_cause(plan: WindowPlan, closure: Closure) -> str:
    if plan.control.shading and (not plan.control.rule or plan.control.has_moving_slats):
        return "its shade moves too often: the co-simulation follows it one timestep late"
    if plan.control.variant_by:
        return "its glass changes too often: the co-simulation follows it one timestep late"
    if plan.exterior.convection in ("fixed", "learned"):
        return "its outdoor convection coefficient jumps from one timestep to the next"
    if closure.bias < -0.8:
        return "the offset does not reach it: something else in the model sets its outdoor air"
    return "its sun or its outdoor side changes in a way that the co-simulation cannot predict, as by EMS or a schedule"


def closure_notes(plans: Sequence[WindowPlan], closures: Sequence[Closure]) -> list[Note]:
    """Raises SimulationError where the run plainly did not get the effect."""
    if not closures:
        return []
    checked = list(zip(plans, closures, strict=True))
    poor = sorted((pair for pair in checked if pair[1].is_poor), key=lambda pair: -pair[1].error_squared)
    if not poor:
        return []
    worst, closure = poor[0]
    found = (
        f"for {some_of([plan.name for plan, _ in poor])}. The inner face of {worst.name} is off by "
        f"{closure.rms_k:.2f} K RMS, where the effect is {math.sqrt(closure.effect_squared):.2f} K. Most likely "
        f"{_likely_cause(worst, closure)}."
    )
    error = sum(plan.area_m2 * x.error_squared for plan, x in checked)
    effect = sum(plan.area_m2 * x.effect_squared for plan, x in checked)
    if not error <= _FAILED_SHARE**2 * effect:
        raise SimulationError(
            f"the closure check failed {found} So there is no verdict. More timesteps an hour may help, and "
            "`glazing export` needs no co-simulation."
        )
    return [Note("closure_poor", "", f"The closure check is poor {found} Treat their effect with caution.")]
