"""22.2 to 23.1: fields are only added. By this version Kiva needs the depth of a stated ground boundary."""

from .draft import Draft, Item
from .step import Step

_FORMER_DEPTH_M = 40


def _state_ground_depth(draft: Draft, settings: Item) -> None:
    is_stated = settings.word("deep_ground_boundary_condition") != "autoselect"
    if is_stated and settings.word("deep_ground_depth") in ("autocalculate", "autosize"):
        settings.fields["deep_ground_depth"] = _FORMER_DEPTH_M
        draft.note(settings, f"the deep ground needs a stated depth, and has the former {_FORMER_DEPTH_M} m.")


STEP = Step(old=(22, 2), new=(23, 1), rules={"Foundation:Kiva:Settings": _state_ground_depth})
