"""Reglazing a model from before 9.0 in its own version, where shading controls are another kind of object."""

from ..errors import InputError
from ..glazing.panes import Pane
from ..glazing.unit import Glazing
from ..idf.document import Entry, Model
from ..idf.geometry import openings
from .constructions import LAYER_KEYS, SHADE_KINDS
from .exposure import Site
from .reglaze import reglaze

_ADVICE = "Leave those windows out with --only, or bring the model to 9.0 or later with IDFVersionUpdater."


def _free_from_its_glass(control: Entry) -> None:
    """A control that names its shade in place of a shaded construction fits any glass."""
    model = control.model
    shaded = model.find(control.text("construction_with_shading_name"), "Construction")
    if not control.word("shading_type").startswith(("interior", "exterior")):
        raise InputError(f"{control}: its switchable glass or shade between panes does not fit --glazing. {_ADVICE}")
    for name in (shaded.text(key) for key in LAYER_KEYS if key in shaded.fields) if shaded else ():
        if model.find(name, *SHADE_KINDS):
            model.update(control, construction_with_shading_name="", shading_device_material_name=name)


def reglaze_any_version(model: Model, glazing: Glazing, only: str | None) -> tuple[dict[str, Pane], list[str]]:
    if model.schema.resolve_type_name("WindowShadingControl"):
        return reglaze(model, glazing, only)
    if glazing.shades:
        raise InputError(
            f"{model.path}: a glazing with its own shading layer needs a model for EnergyPlus 9.0 or later. Leave the "
            "layer out, or bring the model to such a version with IDFVersionUpdater."
        )
    before = {x.entry: x.entry.text("construction_name") for x in openings(model)}
    outcome = reglaze(model, glazing, only)
    controls = Site(model).shading_controls
    reglazed = (entry for entry, name in before.items() if entry.text("construction_name") != name)
    for control in dict.fromkeys(x for entry in reglazed for x in controls.get(entry.name.lower(), [])):
        _free_from_its_glass(control)
    return outcome
