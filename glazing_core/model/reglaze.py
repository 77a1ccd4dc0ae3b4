"""Putting a glazing into a model's windows, as spectral data."""

from fnmatch import fnmatchcase

from ..errors import InputError
from ..glazing.gaps import Gap
from ..glazing.panes import Pane
from ..glazing.shades import Screen
from ..glazing.unit import Glazing
from .constructions import LAYER_KEYS, SHADE_KINDS
from .document import Entry, Model
from .geometry import Opening, openings
from .materials import add_bare_layers, add_construction, add_gap, add_shade, safe_name

_MOST_PANES = 4


def _targets(model: Model, only: str | None) -> list[Opening]:
    exterior = [opening for opening in openings(model) if opening.is_reglazable]
    pattern = (only or "*").lower()

    def matches(name: str) -> bool:
        return name == pattern or fnmatchcase(name, pattern)

    chosen = [x for x in exterior if matches(x.name.lower()) or matches(x.entry.word("construction_name"))]
    if not chosen:
        names = ", ".join(sorted({x.entry.text("construction_name") for x in exterior})[:8])
        problem = f"no exterior window or construction matches --only '{only}' (* is any text). There are: {names}"
        raise InputError(f"{model.path}: {problem if exterior else 'the model has no exterior windows'}.")
    return chosen


def _kept_shade(model: Model, control: Entry) -> str:
    """The material of a control's interior or exterior shade, which can move onto the new glass."""
    if not control.word("shading_type").startswith(("interior", "exterior")):
        return ""
    shaded = model.find(control.text("construction_with_shading_name"), "Construction")
    names = [shaded.text(key) for key in LAYER_KEYS] if shaded else [control.text("shading_device_material_name")]
    return next((name for name in names if model.find(name, *SHADE_KINDS)), "")


def _move_controls(model: Model, names: set[str], layers: list[str], label: str, *, drop_all: bool) -> list[str]:
    notes, constructions = [], {}
    for control in model.all("WindowShadingControl"):
        moved = [x for x in control.groups if str(x.get("fenestration_surface_name")).lower() in names]
        others = [x for x in control.groups if x not in moved]
        if not moved:
            continue
        shade = "" if drop_all else _kept_shade(model, control)
        if others:
            model.update(control, others)
        if not shade:
            notes.append(
                f"The shading control '{control.name}' does not fit the new glazing, and is off for its windows."
            )
            if not others:
                model.remove(control)
            continue
        key = shade, control.word("shading_type").startswith("interior")
        if key not in constructions:
            constructions[key] = add_construction(
                model, f"{label} shaded", [*layers, shade] if key[1] else [shade, *layers]
            )
        target = model.add(control.kind, f"{control.name} reglazed", None, **control.fields) if others else control
        model.update(target, moved, construction_with_shading_name=constructions[key], shading_device_material_name="")
    return notes


def _add_own_shade(model: Model, glazing: Glazing, chosen: list[Opening], layers: list[str], label: str) -> None:
    (shade,) = glazing.shades
    at, last = glazing.layers.index(shade), len(glazing.layers) - 1
    place = "Exterior" if at == 0 else "Interior" if at == last else "BetweenGlass"
    if (isinstance(shade, Screen) and at != 0) or (0 < at < last and (at != last - 1 or last > 3)):
        raise InputError(
            "EnergyPlus takes a screen only outdoors, and a shade between panes only in the innermost gap of "
            "double or triple glazing. Move the shading layer."
        )
    material = add_shade(model, shade, glazing.gaps[min(at, last - 1)].thickness_m, f"{label} shade")
    if place == "BetweenGlass":
        whole = glazing.bare().gaps[-1]
        half = add_gap(model, Gap(whole.thickness_m / 2, whole.gases), f"{label} half gap")
        shaded = [*layers[:-2], half, material.name, half, layers[-1]]
    else:
        shaded = [material.name, *layers] if at == 0 else [*layers, material.name]
    construction = add_construction(model, f"{label} shaded", shaded)
    for zone in dict.fromkeys(opening.base.text("zone_name") for opening in chosen):
        model.add(
            "WindowShadingControl",
            f"{label} in {zone}"[:90],
            [{"fenestration_surface_name": x.name} for x in chosen if x.base.text("zone_name") == zone],
            zone_name=zone,
            shading_type=place + material.kind.rpartition(":")[2],
            construction_with_shading_name=construction,
            shading_control_type="AlwaysOn",
        )


def reglaze(model: Model, glazing: Glazing, only: str | None) -> tuple[dict[str, Pane], list[str]]:
    """Edits the model. Returns the structure of each new material, by its name in lower case, and notes."""
    if len(glazing.panes) > _MOST_PANES or len(glazing.shades) > 1:
        raise InputError(f"'{glazing.name}': EnergyPlus takes at most {_MOST_PANES} panes and one shading layer.")
    chosen = _targets(model, only)
    label, bare = safe_name(glazing.name) or "glazing", glazing.bare()
    layers, known = add_bare_layers(model, bare, label)
    construction = add_construction(model, label, layers)
    replaced = ", ".join(dict.fromkeys(opening.entry.text("construction_name") for opening in chosen))
    for opening in chosen:
        model.update(opening.entry, construction_name=construction)
    notes = [f"In both runs, {len(chosen)} windows have '{glazing.name}' in place of {replaced}."]
    names = {opening.name.lower() for opening in chosen}
    notes += _move_controls(model, names, layers, label, drop_all=bool(glazing.shades))
    if glazing.shades:
        _add_own_shade(model, glazing, chosen, layers, label)
        notes.append("The glazing's shading layer is always in place; between panes, it is in the middle of the gap.")
    return known, notes
