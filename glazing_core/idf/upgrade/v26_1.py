"""25.2 to 26.1: a powered induction unit no longer repeats the inlet node of its coil."""

from .draft import Draft, Item
from .step import Step

_UNITS = ("AirTerminal:SingleDuct:SeriesPIU:Reheat", "AirTerminal:SingleDuct:ParallelPIU:Reheat")
_INLET = "reheat_coil_air_inlet_node_name"


def _repeat_coil_inlet(draft: Draft, unit: Item) -> None:
    if coil := draft.find(unit.value("reheat_coil_name"), unit.word("reheat_coil_object_type")):
        unit.fields[_INLET] = coil.value("air_inlet_node_name")


STEP = Step(
    old=(25, 2),
    new=(26, 1),
    rules_down=dict.fromkeys(_UNITS, _repeat_coil_inlet),
    unused={kind: [_INLET] for kind in _UNITS},
)
