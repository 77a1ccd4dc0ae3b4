"""A model's windows, and the objects that refer to them by name. Make a new index after an edit of these."""

from collections.abc import Mapping, Sequence

from ..errors import located
from ..formats.panes_file import PaneAdvice
from ..glazing.panes import Pane
from ..idf.document import Entry, Model, folded
from ..idf.geometry import Opening, openings
from .constructions import CONSTRUCTION_KINDS, ConstructionReader
from .own_plugins import quoted_words
from .shading_controls import ShadingControl, shading_controls

ACTUATOR_KINDS = (
    "EnergyManagementSystem:Actuator",
    "ExternalInterface:Actuator",
    *(f"ExternalInterface:FunctionalMockupUnit{way}:To:Actuator" for way in ("Import", "Export")),
)
_SHADE_CONTROLS = {"control status", "slat angle"}


def named_construction(entry: Entry, key: str = "construction_name") -> Entry:
    with located(entry):
        return entry.model.require("construction", entry.text(key), *CONSTRUCTION_KINDS)


class ModelWindows:
    def __init__(
        self, model: Model, advice: Sequence[PaneAdvice] = (), known: Mapping[str, Pane] | None = None
    ) -> None:
        """`known` structures are by the key of the material."""
        self.model, self.openings = model, openings(model)
        self.reader = ConstructionReader(model, advice, known or {})
        self.storm_windows = model.by("window_name", "WindowProperty:StormWindow")
        self._controls: dict[str, list[ShadingControl]] = {}
        for control in shading_controls(model):
            for name in control.windows:
                self._controls.setdefault(folded(name), []).append(control)
        self.plugin_words = quoted_words(model)
        self._actuated: dict[str, set[str]] = {}
        for actuator in model.all(*ACTUATOR_KINDS):
            name = actuator.word("actuated_component_unique_name")
            self._actuated.setdefault(name, set()).add(actuator.word("actuated_component_control_type"))

    def controls(self, opening: Opening) -> list[ShadingControl]:
        return self._controls.get(opening.key, [])

    def has_interior_shade(self, opening: Opening) -> bool:
        return any(control.shading_type.startswith("interior") for control in self.controls(opening))

    @property
    def has_external_engine(self) -> bool:
        engine = self.model.first("WindowsCalculationEngine")
        return engine is not None and engine.word("windows_engine").startswith("external")

    def actuated(self, opening: Opening) -> set[str]:
        """What the model's own EMS or external interface sets on the window. A plugin may move any window's shade."""
        return self._actuated.get(opening.key, set()) | (self.plugin_words & _SHADE_CONTROLS)

    def shaded(self, opening: Opening) -> list[Entry]:
        return [x for control in self.controls(opening) if (x := control.shaded_construction)]

    def swaps(self, opening: Opening) -> list[Entry]:
        """The window constructions that EMS can give the window."""
        if "construction state" not in self.actuated(opening):
            return []
        indexed = self.model.all("EnergyManagementSystem:ConstructionIndexVariable")
        named = dict.fromkeys(named_construction(entry, "construction_object_name") for entry in indexed)
        return [x for x in named if x in self.reader.window_constructions]

    def constructions(self, opening: Opening) -> list[Entry]:
        """All that the window can have: its own, its shaded ones, and those from EMS."""
        return list(dict.fromkeys([named_construction(opening.entry), *self.shaded(opening), *self.swaps(opening)]))
