"""What the user is told about split panes."""

from ..notes import Note, applying
from .plan import SplitPlan

_WITH_SHADES = (
    "With a shade or blind drawn, EnergyPlus's window solver stops early in some timesteps. Split panes change which "
    "timesteps those are. So the effect in single hours scatters by about a tenth, and by more where it is very small."
)
_WITH_STATES = (
    "A split pane has one β/α for all states of switchable or thermochromic glass. The states that absorb most "
    "decide it."
)


def split_notes(plan: SplitPlan) -> list[Note]:
    """How each β was found, and each way in which splitting only approximates this model."""
    fresh = [family for family in plan.families if family.is_served and not family.was_split]
    windows = [opening for family in fresh for opening in family.windows]
    shadings = {control.shading_type for opening in windows for control in plan.windows.controls(opening)}
    is_thermochromic = any(len(plan.reader.variants(plan.reader.layers(x.constructions[0]))) > 1 for x in fresh)
    of_panes = [note for family in fresh for x in family.panes for note in x.pane.all_notes]
    remarks = applying(
        (shadings - {"switchableglazing"}, "split_with_shade", _WITH_SHADES),
        ("switchableglazing" in shadings or is_thermochromic, "split_with_states", _WITH_STATES),
    )
    return of_panes + plan.reader.notes + remarks
