"""The closure check of a run, as notes."""

from collections.abc import Sequence

from ..errors import SimulationError
from ..notes import Note
from ..windows.description import WindowPlan
from ..wording import some_of
from .host.closure import CheckedWindow, Closure, assess


def _weak_point(plan: WindowPlan) -> str:
    if plan.control.shading and (not plan.control.rule or plan.control.has_moving_slats):
        return "its shade moves too often: the co-simulation follows it one timestep late"
    if plan.control.variant_by:
        return "its glass changes too often: the co-simulation follows it one timestep late"
    if plan.exterior.convection in ("fixed", "learned"):
        return "its outdoor convection coefficient jumps from one timestep to the next"
    return ""


def checked_windows(plans: Sequence[WindowPlan]) -> list[CheckedWindow]:
    return [CheckedWindow(plan.name, plan.area_m2, _weak_point(plan)) for plan in plans]


def closure_notes(plans: Sequence[WindowPlan], closures: Sequence[Closure]) -> list[Note]:
    """Raises SimulationError where the run plainly did not get the effect."""
    finding = assess(checked_windows(plans), closures)
    if finding is None:
        return []
    found = f"for {some_of(finding.poor)}. {finding.about_worst}"
    if finding.has_failed:
        raise SimulationError(
            f"the closure check failed {found} So there is no verdict. More timesteps an hour may help. The split "
            "panes of `glazing export` need no co-simulation."
        )
    return [Note("closure_poor", "", f"The closure check is poor {found} Treat their effect with caution.")]
