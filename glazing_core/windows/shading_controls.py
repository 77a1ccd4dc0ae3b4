"""A model's shading controls, with one interface for all versions of EnergyPlus.

Before 9.0 the object is `WindowProperty:ShadingControl`, and each window names its control. Since then it is
`WindowShadingControl`, and it lists its windows. The schemas of 9.0 and 9.1 end one field's name in an underscore.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ..errors import located
from ..idf.document import Entry, Model, folded
from ..idf.geometry import openings
from .constructions import CONSTRUCTION_KINDS, SHADE_KINDS

_KIND, _OLD_KIND = "WindowShadingControl", "WindowProperty:ShadingControl"
_WINDOW, _SHADE = "fenestration_surface_name", "shading_device_material_name"


def _kind(model: Model) -> str:
    return model.schema.resolve_type_name(_KIND) or _OLD_KIND


def _shaded_key(model: Model) -> str:
    return next(key for key in model.schema.get_field_names(_kind(model)) if key.startswith("construction_with"))


@dataclass(frozen=True)
class ShadingControl:
    """Its shaded state is either a whole construction, or a shade that is added to the window's own."""

    entry: Entry

    @property
    def shading_type(self) -> str:
        return self.entry.word("shading_type")

    @property
    def rule(self) -> str:
        return self.entry.word("shading_control_type")

    @property
    def reacts_to_glare(self) -> bool:
        return self.entry.word("glare_control_is_active") == "yes"

    @property
    def shaded_construction(self) -> Entry | None:
        name = self.entry.text(_shaded_key(self.entry.model))
        with located(self.entry):
            return self.entry.model.require("construction", name, *CONSTRUCTION_KINDS) if name else None

    def with_shade(self, layers: Sequence[Any]) -> list[Any]:
        """These layers and the shade, for a control that has no shaded construction."""
        with located(self.entry):
            shade = self.entry.model.require("shade", self.entry.text(_SHADE), *SHADE_KINDS)
        return [*layers, shade] if self.shading_type.startswith("interior") else [shade, *layers]

    @property
    def windows(self) -> list[str]:
        """Their names."""
        if self.entry.kind == _KIND:
            return self.entry.names(_WINDOW)
        return [x.name for x in openings(self.entry.model) if x.entry.word("shading_control_name") == self.entry.key]

    def set_windows(self, names: Sequence[str]) -> None:
        """A control that is left without windows is removed."""
        model = self.entry.model
        if not names:
            model.remove(self.entry)
        elif self.entry.kind == _KIND:
            model.update(self.entry, [{_WINDOW: name} for name in names])
        for entry in (x.entry for x in openings(model) if self.entry.kind == _OLD_KIND):
            if entry.name in names or entry.word("shading_control_name") == self.entry.key:
                model.update(entry, shading_control_name=self.entry.name if entry.name in names else "")

    def set_shaded_construction(self, name: str) -> None:
        self.entry.model.update(self.entry, None, **{_shaded_key(self.entry.model): name, _SHADE: ""})

    def copy_for(self, keys: set[str], name: str) -> "ShadingControl":
        """Moves these windows, by their keys, to a copy at the end of the model."""
        windows, twin = self.windows, ShadingControl(self.entry.model.copy(self.entry, name))
        self.set_windows([x for x in windows if folded(x) not in keys])
        twin.set_windows([x for x in windows if folded(x) in keys])
        return twin


def shading_controls(model: Model) -> list[ShadingControl]:
    return [ShadingControl(entry) for entry in model.all(_kind(model))]


def add_always_on(model: Model, name: str, zone: str, shading_type: str) -> ShadingControl:
    fields = {"zone_name": zone, "multiple_surface_control_type": "Sequential"} if _kind(model) == _KIND else {}
    fields |= {"shading_type": shading_type, "shading_control_type": "AlwaysOn"}
    return ShadingControl(model.add(_kind(model), name, None, **fields))
