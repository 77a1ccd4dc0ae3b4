"""What the closure check of a run comes to. Its method is in `../timestep/closure.py`."""

import math
from collections.abc import Sequence
from typing import NamedTuple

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


class CheckedWindow(NamedTuple):
    name: str
    area_m2: float
    weak_point: str  # what is most likely to spoil its closure, if the model shows that


class Finding(NamedTuple):
    poor: list[str]  # the names of the windows, the worst first
    about_worst: str
    has_failed: bool  # the run plainly did not get the effect


def _likely_cause(window: CheckedWindow, closure: Closure) -> str:
    if window.weak_point:
        return window.weak_point
    if closure.bias < -0.8:
        return "the offset does not reach it: something else in the model sets its outdoor air"
    return "its sun or its outdoor side changes in a way that the co-simulation cannot predict, as by EMS or a schedule"


def assess(windows: Sequence[CheckedWindow], closures: Sequence[Closure]) -> Finding | None:
    """None if no window's closure is poor."""
    checked = list(zip(windows, closures, strict=True)) if closures else []
    poor = sorted((pair for pair in checked if pair[1].is_poor), key=lambda pair: -pair[1].error_squared)
    if not poor:
        return None
    worst, closure = poor[0]
    about_worst = (
        f"The inner face of {worst.name} is off by {closure.rms_k:.2f} K RMS, where the effect is "
        f"{math.sqrt(closure.effect_squared):.2f} K. Most likely {_likely_cause(worst, closure)}."
    )
    error = sum(window.area_m2 * x.error_squared for window, x in checked)
    effect = sum(window.area_m2 * x.effect_squared for window, x in checked)
    return Finding([window.name for window, _ in poor], about_worst, not error <= _FAILED_SHARE**2 * effect)
