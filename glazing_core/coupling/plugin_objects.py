"""The objects by which an exported model runs the plugin, and taking them out again so that nothing is done twice."""

import re
from collections.abc import Iterable

from ..idf.document import Entry, Model
from ..notes import Note
from ..windows.shading_controls import shading_controls
from .model_edits import ALWAYS_NAME, GAIN_NAME, GATE_NAME, LIMITS_NAME, add_constant, open_gate, variable_key

PLUGIN_NAME = "glazing-core plugin"
_CLASS, _NEVER_NAME = "ExactWindows", "glazing-core never"
_REMOVED = Note(
    "plugin_removed",
    "",
    "The model was exported with the glazing-core plugin. That is taken out of a copy first, so that nothing is "
    "corrected twice. If that export had --panes or --glazing, give them again.",
)


def request_variables(model: Model, variables: Iterable[tuple[str, str]]) -> None:
    """A plugin can read only the variables that the model asks for. A schedule keeps them out of the results."""
    never = add_constant(model, _NEVER_NAME, 0)
    for i, (name, key) in enumerate(variables, start=1):
        literal = variable_key(key) if re.search(r"[*+?|()\[\]{}\\^$,;!]", key) else key
        fields = {"key_value": literal, "variable_name": name, "reporting_frequency": "RunPeriod"}
        model.add("Output:Variable", f"glazing-core input {i}", None, schedule_name=never, **fields)


def add_instance(model: Model, name: str, package: str) -> None:
    fields = {"python_module_name": f"{package}.plugin", "plugin_class_name": _CLASS}
    model.add("PythonPlugin:Instance", name, None, run_during_warmup_days="Yes", **fields)


def _added_objects(model: Model) -> list[Entry]:
    added = [x for x in model.all("Output:Variable") if x.word("schedule_name").startswith(_NEVER_NAME)]
    added += [x for x in model.all("ScheduleTypeLimits") if x.key == LIMITS_NAME]
    added += [x for x in model.all("OtherEquipment") if x.key.startswith(GAIN_NAME)]
    return added + [
        x for x in model.all("Schedule:Constant") if x.key.startswith((_NEVER_NAME, ALWAYS_NAME, GATE_NAME))
    ]


def without_plugin(model: Model) -> tuple[Model, list[Note]]:
    """Also if the user has deleted only the plugin's instance: its gates would then keep the shades open."""
    instances = [x for x in model.all("PythonPlugin:Instance") if x.text("plugin_class_name") == _CLASS]
    if not instances and not model.find(_NEVER_NAME, "Schedule:Constant"):
        return model, []
    for control in shading_controls(model):
        open_gate(control)
    for entry in instances + _added_objects(model):
        model.remove(entry)
    return model.with_source(model.text().rstrip() + "\n"), [_REMOVED]
