"""Putting a glazing into a model's windows, so that it is what EnergyPlus simulates there."""

from collections.abc import Iterator
from dataclasses import replace
from fnmatch import fnmatchcase
from typing import Any

from ..errors import InputError, located
from ..glazing.gaps import AIR, Gap
from ..glazing.panes import Pane
from ..glazing.shades import Fabric, Screen
from ..glazing.unit import Glazing
from ..idf.document import Entry, Model
from ..idf.geometry import Opening, openings
from ..wording import counted, some_of
from .constructions import LAYER_KEYS, SHADE_KINDS
from .exposure import OLD_CONTROL
from .write_materials import (
    add_bare_layers,
    add_construction,
    add_gap,
    add_shade,
    fitted_shade,
    glass_distance_m,
    safe_name,
)

_MOST_PANES = 4
_CONTROL = "WindowShadingControl"

_OUTSIDE_ACTUATORS = (
    "ExternalInterface:Actuator",
    "ExternalInterface:FunctionalMockupUnitImport:To:Actuator",
    "ExternalInterface:FunctionalMockupUnitExport:To:Actuator",
)
# Words in the output variables that a window has only with its old glass, or with its old shade.
_OF_OLD_GLASS = ("switchable glazing", "thermochromic", "bsdf")
_OF_OLD_SHADE = ("slat angle", "screen")

Windows = dict[str, Opening]  # by name in lower case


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


def _control_kind(model: Model) -> str:
    return _CONTROL if model.schema.resolve_type_name(_CONTROL) else OLD_CONTROL


def _shaded_key(model: Model) -> str:
    """The schema of 9.0 spells this field with one more underscore."""
    keys = model.schema.get_field_names(_control_kind(model))
    return str(next(key for key in keys if key.startswith("construction_with_shading")))


def _controlled(control: Entry) -> list[str]:
    """The names of a shading control's windows."""
    if control.kind == _CONTROL:
        return [str(group.get("fenestration_surface_name")) for group in control.groups]
    return [x.name for x in openings(control.model) if x.entry.word("shading_control_name") == control.name.lower()]


def _set_controlled(control: Entry, names: list[str]) -> None:
    """Gives a control these windows and no others. One without any is removed."""
    model = control.model
    if control.kind == _CONTROL:
        model.update(control, [{"fenestration_surface_name": name} for name in names])
    else:
        for entry in (opening.entry for opening in openings(model)):
            if entry.name in names or entry.word("shading_control_name") == control.name.lower():
                model.update(entry, shading_control_name=control.name if entry.name in names else "")
    if not names:
        model.remove(control)


def _kept_shade(model: Model, control: Entry) -> str:
    """The material of a control's interior or exterior shade, which can move onto the new glass."""
    if not control.word("shading_type").startswith(("interior", "exterior")):
        return ""
    shaded = model.find(control.text(_shaded_key(model)), "Construction")
    names = [shaded.text(key) for key in LAYER_KEYS] if shaded else [control.text("shading_device_material_name")]
    return next((name for name in names if model.find(name, *SHADE_KINDS)), "")


def _move_controls(
    model: Model, windows: Windows, layers: list[str], label: str, *, drop_all: bool
) -> tuple[set[str], list[str]]:
    """Returns the windows that keep a shading control, and notes."""
    kept: set[str] = set()
    notes, constructions = [], {}
    for control in model.all(_control_kind(model)):
        names = _controlled(control)
        moved, others = ([x for x in names if (x.lower() in windows) == is_moved] for is_moved in (True, False))
        if not moved:
            continue
        shade = "" if drop_all else _kept_shade(model, control)
        if not shade:
            _set_controlled(control, others)
            notes.append(
                f"The shading control '{control.name}' does not fit the new glazing, and is off for its windows."
            )
            continue
        key = shade, control.word("shading_type").startswith("interior")
        if key not in constructions:
            constructions[key] = add_construction(
                model, f"{label} shaded", [*layers, shade] if key[1] else [shade, *layers]
            )
        if others:
            _set_controlled(control, others)
            control = model.add(control.kind, f"{control.name} reglazed", None, **control.fields)
            _set_controlled(control, moved)
        model.update(control, None, **{_shaded_key(model): constructions[key], "shading_device_material_name": ""})
        kept |= {name.lower() for name in moved}
    return kept, notes


def _shade_place(glazing: Glazing) -> str:
    """Where the glazing's shading layer is, as a shading type begins; blank if it has none."""
    if len(glazing.panes) > _MOST_PANES or len(glazing.shades) > 1:
        raise InputError(f"EnergyPlus takes at most {_MOST_PANES} panes and one shade among the layers. Use fewer.")
    if not glazing.shades:
        return ""
    at, last = glazing.layers.index(glazing.shades[0]), len(glazing.layers) - 1
    if (isinstance(glazing.shades[0], Screen) and at != 0) or (0 < at < last and (at != last - 1 or last > 3)):
        raise InputError(
            'EnergyPlus takes shade = "screen" only outdoors, and a shade between panes only in the innermost gap of '
            "double or triple glazing. Move the shading layer among the layers."
        )
    return "Exterior" if at == 0 else "Interior" if at == last else "BetweenGlass"


def _gaps_beside_shade(glazing: Glazing) -> tuple[Gap, ...]:
    at = glazing.layers.index(glazing.shades[0])
    return glazing.gaps[max(at - 1, 0) : at + 1]


def _bare(glazing: Glazing, place: str) -> Glazing:
    """To EnergyPlus, a fabric that is drawn back from between panes leaves its thickness to the gas."""
    bare = glazing.bare()
    if place != "BetweenGlass" or not isinstance(fabric := glazing.shades[0], Fabric):
        return bare
    widened = replace(bare.gaps[-1], thickness_m=bare.gaps[-1].thickness_m + fabric.thickness_m)
    return replace(bare, gaps=(*bare.gaps[:-1], widened))


def _gap_notes(gaps: tuple[Gap, ...]) -> Iterator[str]:
    if len(gaps) == 1:
        if [gas for gas, _ in gaps[0].gases] != [gas for gas, _ in AIR]:
            yield f"The gas beside the shading layer ({gaps[0].name}) is lost: EnergyPlus has air there."
        return
    yield "With a shade between panes EnergyPlus misreads spectra, so each pane has its solar and visible averages."
    if gaps[0].thickness_m != gaps[1].thickness_m:
        yield "EnergyPlus has the shading layer in the middle of its gap, so both sides get the mean thickness_mm."
    if set(gaps[0].gases) != set(gaps[1].gases):
        yield "EnergyPlus has one gas on both sides of the shading layer, so the outer one fills both."


def _add_own_shade(
    model: Model, glazing: Glazing, place: str, layers: list[str], label: str
) -> tuple[dict[str, Any], list[str]]:
    """Returns the fields of a control that keeps the glazing's shading layer in place, and notes."""
    gaps = _gaps_beside_shade(glazing)
    shade, notes = fitted_shade(glazing.shades[0])
    material = add_shade(model, shade, glass_distance_m(shade, gaps), f"{label} shade")
    if place == "BetweenGlass":
        half = add_gap(model, Gap(sum(gap.thickness_m for gap in gaps) / 2, gaps[0].gases), f"{label} half gap")
        shaded = [*layers[:-2], half, material.name, half, layers[-1]]
    else:
        shaded = [material.name, *layers] if place == "Exterior" else [*layers, material.name]
    fields = {
        "shading_type": place + material.kind.rpartition(":")[2],
        _shaded_key(model): add_construction(model, f"{label} shaded", shaded),
        "shading_control_type": "AlwaysOn",
    }
    return fields, ["The glazing's shading layer is always in place.", *notes, *_gap_notes(gaps)]


def _add_controls(model: Model, windows: Windows, label: str, fields: dict[str, Any]) -> None:
    zones: dict[str, list[Opening]] = {}
    for opening in windows.values():
        zones.setdefault(opening.base.word("zone_name"), []).append(opening)
    for members in zones.values():
        zone, kind = members[0].base.text("zone_name"), _control_kind(model)
        if kind == _CONTROL:
            fields = fields | {"zone_name": zone, "multiple_surface_control_type": "Sequential"}
        _set_controlled(model.add(kind, f"{label} in {zone}"[:90], None, **fields), [x.name for x in members])


def _fittings(model: Model, windows: Windows, glazing: Glazing, place: str) -> list[str]:
    """Notes on what the model has on these windows, or a refusal where EnergyPlus cannot combine the two."""
    storms = [x for x in model.all("WindowProperty:StormWindow") if x.word("window_name") in windows]
    if storms and (len(glazing.panes) == _MOST_PANES or place):
        raise InputError(
            f"{storms[0]}: on '{storms[0].text('window_name')}', EnergyPlus can add a storm window only to layers of "
            f"at most {_MOST_PANES - 1} panes and no shade. Change the glazing, or leave the window out with --only."
        )
    airflows = [x for x in model.all("WindowProperty:AirflowControl") if x.name.lower() in windows]
    gaps = glazing.bare().gaps
    if airflows and (len(gaps) not in (1, 2) or [gas.name for gas, _ in gaps[-1].gases] != ["air"]):
        raise InputError(
            f'{airflows[0]}: an airflow window needs layers of two or three panes, with gas = "air" in the innermost '
            "gap. Change the glazing, or leave the window out with --only."
        )
    divided, from_file, sloped = [], [], []
    has_screen = any(isinstance(shade, Screen) for shade in glazing.shades)
    for opening in windows.values():
        frame = model.find(opening.entry.text("frame_and_divider_name"), "WindowProperty:FrameAndDivider")
        if place == "BetweenGlass" and frame and frame.number("divider_width") > 0:
            divided.append(frame.name)
        if model.find(opening.entry.text("construction_name"), "Construction:WindowDataFile"):
            from_file.append(opening.name)
        with located(opening.entry):
            if has_screen and round(opening.outline().tilt_deg) != 90:
                sloped.append(opening.name)
    remarks = {
        "The model's storm windows stay, outside the new glazing of {}.": [x.text("window_name") for x in storms],
        "Air still flows through the innermost gap of {}.": [x.name for x in airflows],
        "With a shade between panes EnergyPlus drops the dividers of {}, in every window.": divided,
        "Any frame that the WINDOW data file gave to {} goes with the old glazing.": from_file,
        "EnergyPlus takes the sun's angles to a screen as for a wall, which is wrong for {}.": sloped,
    }
    return [text.format(some_of(list(dict.fromkeys(names)))) for text, names in remarks.items() if names]


def _release_from_ems(model: Model, windows: Windows, with_old_shade: set[str]) -> list[str]:
    """An actuator that would put other glass back, or move a shade that is gone, becomes a plain variable."""
    for sensor in model.all("EnergyManagementSystem:Sensor"):
        name, variable = (sensor.word(f"output_variable_or_output_meter_{x}") for x in ("index_key_name", "name"))
        gone = _OF_OLD_GLASS if name in with_old_shade else _OF_OLD_GLASS + _OF_OLD_SHADE
        if name in windows and any(word in variable for word in gone):
            raise InputError(
                f"{sensor}: it reads a part of '{windows[name].name}' that --glazing replaces. Remove the sensor, or "
                "leave the window out with --only."
            )
    released = []
    for actuator in model.all("EnergyManagementSystem:Actuator", *_OUTSIDE_ACTUATORS):
        name = actuator.word("actuated_component_unique_name")
        moves_shade = actuator.word("actuated_component_type") == "window shading control"
        swaps_glass = actuator.word("actuated_component_control_type") == "construction state"
        if name not in windows or not (swaps_glass or (moves_shade and name not in with_old_shade)):
            continue
        if actuator.kind in _OUTSIDE_ACTUATORS:
            raise InputError(
                f"{actuator}: it changes a part of '{windows[name].name}' that --glazing replaces. Remove the "
                "actuator, or leave the window out with --only."
            )
        model.remove(actuator)
        model.add("EnergyManagementSystem:GlobalVariable", groups=[{"erl_variable_name": actuator.name}])
        released.append(actuator.name)
    note = "The model's EMS no longer changes the glass or the shade of the new glazing (by {})."
    return [note.format(some_of(released))] if released else []


def reglaze(model: Model, glazing: Glazing, only: str | None) -> tuple[dict[str, Pane], list[str]]:
    """Edits the model. Returns the structure of each new material, by its name in lower case, and notes."""
    about, label = f"the glazing '{glazing.name}'", safe_name(glazing.name) or "glazing"
    with located(about):
        place = _shade_place(glazing)
    windows = {opening.name.lower(): opening for opening in _targets(model, only)}
    replaced = ", ".join(dict.fromkeys(opening.entry.text("construction_name") for opening in windows.values()))
    notes = [f"In both runs, '{glazing.name}' takes the place of {replaced} in {counted(len(windows), 'window')}."]
    notes += _fittings(model, windows, glazing, place)
    with located(about):
        layers, known = add_bare_layers(model, _bare(glazing, place), label, is_averaged=place == "BetweenGlass")
        control, shade_notes = _add_own_shade(model, glazing, place, layers, label) if place else ({}, [])
    notes += shade_notes
    notes += [
        f"The long-wave transmittance of '{pane.name}' ({pane.infrared_transmittance:g}) is left out."
        for pane in glazing.panes
        if pane.infrared_transmittance
    ]
    construction = add_construction(model, label, layers)
    for opening in windows.values():
        model.update(opening.entry, construction_name=construction)
    with_old_shade, control_notes = _move_controls(model, windows, layers, label, drop_all=bool(place))
    notes += control_notes + _release_from_ems(model, windows, with_old_shade)
    if control:
        _add_controls(model, windows, label, control)
    return known, notes
