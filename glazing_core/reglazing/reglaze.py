"""Putting a glazing into a model's windows, so that it is what EnergyPlus simulates there."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ..errors import InputError, located
from ..glazing.gaps import AIR, Gap
from ..glazing.panes import Pane
from ..glazing.shades import Fabric, Screen
from ..glazing.unit import Glazing
from ..idf.document import Model, folded
from ..idf.geometry import Opening
from ..notes import Note
from ..windows.constructions import SHADE_KINDS, layer_names
from ..windows.frames import frame_of
from ..windows.layer_outputs import SENSOR_FIELDS
from ..windows.model_windows import ACTUATOR_KINDS
from ..windows.shading_controls import ShadingControl, add_always_on, shading_controls
from ..wording import counted
from .choose_windows import windows_of_each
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

# Words in the output variables that a window has only with its old glass, or with its old shade.
_OF_OLD_GLASS = ("switchable glazing", "thermochromic", "bsdf")
_OF_OLD_SHADE = ("slat angle", "screen")

Windows = dict[str, Opening]  # by key


def _kept_shade(control: ShadingControl) -> str:
    """The material of a control's interior or exterior shade, which can move onto the new glass."""
    if not control.shading_type.startswith(("interior", "exterior")):
        return ""
    shaded = control.shaded_construction
    names = layer_names(shaded) if shaded else [shade.name for shade in control.with_shade([])]
    return next((name for name in names if control.entry.model.find(name, *SHADE_KINDS)), "")


def _move_controls(
    model: Model, windows: Windows, layers: list[str], label: str, *, drop_all: bool
) -> tuple[set[str], list[Note]]:
    """Returns the windows that keep a shading control, and notes."""
    kept: set[str] = set()
    notes, constructions = [], {}
    for control in shading_controls(model):
        moved = windows.keys() & map(folded, control.windows)
        others = [name for name in control.windows if folded(name) not in moved]
        if not moved:
            continue
        shade = "" if drop_all else _kept_shade(control)
        if not shade:
            control.set_windows(others)
            text = "The shading control does not fit the new glazing, so it is off for those windows."
            notes.append(Note("control_dropped", control.entry.name, text))
            continue
        shaded = (*layers, shade) if control.shading_type.startswith("interior") else (shade, *layers)
        if shaded not in constructions:
            constructions[shaded] = add_construction(model, f"{label} shaded", shaded)
        own = control.copy_for(moved, f"{control.entry.name} reglazed") if others else control
        own.set_shaded_construction(constructions[shaded])
        kept |= moved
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


def _add_own_shade(model: Model, windows: Windows, glazing: Glazing, layers: list[str], label: str) -> list[Note]:
    """Adds the glazing's shading layer, with a control in each zone that keeps it in place."""
    place = _shade_place(glazing)
    gaps = _gaps_beside_shade(glazing)
    shade, notes = fitted_shade(glazing.shades[0])
    material = add_shade(model, shade, glass_distance_m(shade, gaps), f"{label} shade")
    if place == "BetweenGlass":
        half = add_gap(model, Gap(sum(gap.thickness_m for gap in gaps) / 2, gaps[0].gases), f"{label} half gap")
        shaded = [*layers[:-2], half, material.name, half, layers[-1]]
    else:
        shaded = [material.name, *layers] if place == "Exterior" else [*layers, material.name]
    construction = add_construction(model, f"{label} shaded", shaded)
    zones: dict[str, list[Opening]] = {}
    for opening in windows.values():
        zones.setdefault(opening.zone, []).append(opening)
    for members in zones.values():
        zone = members[0].base.text("zone_name")
        control = add_always_on(model, f"{label} in {zone}"[:90], zone, place + material.kind.rpartition(":")[2])
        control.set_shaded_construction(construction)
        control.set_windows([opening.name for opening in members])
    texts = ["The shading layer is always in place.", *notes, *_gap_notes(gaps)]
    return [Note("shade_adapted", glazing.name, text) for text in texts]


def _fittings(model: Model, windows: Windows, glazing: Glazing, place: str) -> list[Note]:
    """Notes on what the model has on these windows, or a refusal where EnergyPlus cannot combine the two."""
    storms = [x for x in model.all("WindowProperty:StormWindow") if x.word("window_name") in windows]
    if storms and (len(glazing.panes) == _MOST_PANES or place):
        raise InputError(
            f"{storms[0]}: on '{storms[0].text('window_name')}', EnergyPlus can add a storm window only to layers of "
            f"at most {_MOST_PANES - 1} panes and no shade. Change the glazing, or leave the window out with --only."
        )
    airflows = [x for x in model.all("WindowProperty:AirflowControl") if x.key in windows]
    gaps = glazing.bare().gaps
    if airflows and (len(gaps) not in (1, 2) or [gas.name for gas, _ in gaps[-1].gases] != ["air"]):
        raise InputError(
            f'{airflows[0]}: an airflow window needs layers of two or three panes, with gas = "air" in the innermost '
            "gap. Change the glazing, or leave the window out with --only."
        )
    has_screen = any(isinstance(shade, Screen) for shade in glazing.shades)
    notes = [
        Note("storm_window_kept", x.text("window_name"), "The storm window stays, outside the new glazing.")
        for x in storms
    ]
    notes += [Note("airflow_kept", x.name, "Air still flows through the innermost gap.") for x in airflows]
    for opening in windows.values():
        if place == "BetweenGlass" and (frame := frame_of(opening)) and frame.number("divider_width") > 0:
            text = "With a shade between panes, EnergyPlus drops these dividers in every window."
            notes.append(Note("dividers_dropped", frame.name, text))
        if model.find(opening.entry.text("construction_name"), "Construction:WindowDataFile"):
            notes.append(Note("frame_dropped", opening.name, "Any frame from the WINDOW data file is dropped."))
        if has_screen and round(opening.outline.tilt_deg) != 90:
            text = "EnergyPlus calculates the sun on a screen as for a wall, which is wrong for a sloped window."
            notes.append(Note("engine_bug", opening.name, text))
    return notes


def _release_from_ems(model: Model, windows: Windows, with_old_shade: set[str]) -> list[Note]:
    """An actuator that would put other glass back, or move a shade that is gone, becomes a plain variable."""
    for sensor in model.all("EnergyManagementSystem:Sensor"):
        name, variable = map(sensor.word, SENSOR_FIELDS)
        gone = _OF_OLD_GLASS if name in with_old_shade else _OF_OLD_GLASS + _OF_OLD_SHADE
        if name in windows and any(word in variable for word in gone):
            raise InputError(
                f"{sensor}: it reads a part of '{windows[name].name}' that --glazing replaces. Remove the sensor, or "
                "leave the window out with --only."
            )
    notes = []
    for actuator in model.all(*ACTUATOR_KINDS):
        name = actuator.word("actuated_component_unique_name")
        moves_shade = actuator.word("actuated_component_type") == "window shading control"
        swaps_glass = actuator.word("actuated_component_control_type") == "construction state"
        if name not in windows or not (swaps_glass or (moves_shade and name not in with_old_shade)):
            continue
        if actuator.kind.startswith("ExternalInterface"):
            raise InputError(
                f"{actuator}: it changes a part of '{windows[name].name}' that --glazing replaces. Remove the "
                "actuator, or leave the window out with --only."
            )
        model.remove(actuator)
        model.add("EnergyManagementSystem:GlobalVariable", groups=[{"erl_variable_name": actuator.name}])
        text = "This EMS actuator is disconnected, so that it cannot change the new glazing or its shade."
        notes.append(Note("actuator_disconnected", actuator.name, text))
    return notes


def _reglaze(
    model: Model, glazing: Glazing, only: str | None, chosen: list[Opening]
) -> tuple[dict[str, Pane], list[Note]]:
    about, label = f"the glazing '{glazing.name}'", safe_name(glazing.name) or "glazing"
    with located(about):
        place = _shade_place(glazing)
    windows = {opening.key: opening for opening in chosen}
    replaced = ", ".join(dict.fromkeys(opening.entry.text("construction_name") for opening in windows.values()))
    taken = counted(len(windows), "window") + (f" ({only})" if only else "")
    notes = [Note("reglazed", glazing.name, f"This glazing replaces {replaced} in {taken}.")]
    notes += _fittings(model, windows, glazing, place)
    notes += [
        Note("infrared_dropped", x.name, f"Its long-wave transmittance ({x.infrared_transmittance:g}) is left out.")
        for x in glazing.panes
        if x.infrared_transmittance
    ]
    with located(about):
        layers, known = add_bare_layers(model, _bare(glazing, place), label, is_averaged=place == "BetweenGlass")
    construction = add_construction(model, label, layers)
    for opening in windows.values():
        model.update(opening.entry, construction_name=construction)
    with_old_shade, control_notes = _move_controls(model, windows, layers, label, drop_all=bool(place))
    notes += control_notes + _release_from_ems(model, windows, with_old_shade)
    if place:
        with located(about):
            notes += _add_own_shade(model, windows, glazing, layers, label)
    return known, notes


def reglaze(model: Model, pairs: Sequence[tuple[Glazing, str | None]]) -> tuple[dict[str, Pane], list[Note]]:
    """Each pair is a glazing and its --only. Returns the structure of each new material, by its key, and notes."""
    known: dict[str, Pane] = {}
    notes: list[Note] = []
    for (glazing, only), chosen in zip(pairs, windows_of_each(model, [only for _, only in pairs]), strict=True):
        panes, said = _reglaze(model, glazing, only, chosen)
        known |= panes
        notes += said
    return known, notes
