"""Shading controls in any version. Before 9.0 a window names its control; since then the control lists its windows."""

from functools import cached_property

from .document import Entry
from .exposure import Site
from .geometry import openings

OLD_CONTROL = "WindowProperty:ShadingControl"


class SiteOfAnyVersion(Site):
    @cached_property
    def shading_controls(self) -> dict[str, list[Entry]]:
        if not self.model.first(OLD_CONTROL):
            return super().shading_controls
        named = (
            (x.name, self.model.find(x.entry.text("shading_control_name"), OLD_CONTROL)) for x in openings(self.model)
        )
        return {name.lower(): [control] for name, control in named if control}
