"""The states that a window can be in during a run, and what switches it between them."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..errors import located
from ..glazing.gaps import Gap
from ..glazing.panes import Pane
from ..glazing.shades import Blind
from ..glazing.spectra import SOLAR_ISO9845
from ..glazing.unit import Glazing
from ..idf.document import Entry
from ..idf.geometry import Opening
from ..optics.shades import beam_scatter
from ..optics.system import SpectralStack
from ..thermal.circuit import longwave_exchange
from ..windows.constructions import ConstructionReader, Layer
from ..windows.description import Control
from ..windows.model_windows import ModelWindows, named_construction
from ..windows.read_glass import GLASS_KINDS, NotCoupled
from ..windows.shading_controls import ShadingControl

_FORESEEN = {
    "onifscheduleallows": "any time",
    "alwayson": "any time",
    "onifhighoutdoorairtemperature": "any time",
    "onnightiflowoutdoortempandoffday": "night",
    "onifhighsolaronwindow": "window sun",
    "onifhighoutdoorairtempandhighsolaronwindow": "window sun",
    "onifhighhorizontalsolar": "horizontal sun",
    "onifhighoutdoorairtempandhighhorizontalsolar": "horizontal sun",
}
Variant = tuple[float | str, Entry, list[Layer]]  # what picks it, its construction, and its layers


def _control(controls: Sequence[ShadingControl], actuated: set[str]) -> Control:
    if not controls:
        return Control()
    entry, rule = controls[0].entry, controls[0].rule
    if len({(x.shading_type, x.shaded_construction or x.with_shade([])[0]) for x in controls}) > 1:
        raise NotCoupled("several_shades", "The window has several shades, and EnergyPlus does not say which is drawn.")
    if len({x.entry.number("setpoint", 0) for x in controls if "outdoor" in x.rule}) > 1:
        raise NotCoupled("outdoor_side_read", "Several shading controls read the window's outdoor temperature.")
    setpoint = entry.number("setpoint", 0)
    is_plain = len(controls) == 1 and not controls[0].reacts_to_glare and "control status" not in actuated
    is_scheduled = entry.word("shading_control_is_scheduled") == "yes" and rule != "alwayson"
    return Control(
        shading=controls[0].shading_type,
        rule=_FORESEEN.get(rule, "") if is_plain else "",
        schedule=entry.text("schedule_name") if is_scheduled else "",
        setpoint=entry.number("setpoint_2", 0) if "outdoor" in rule else setpoint,
        outdoors_c=(setpoint if "highoutdoor" in rule else -np.inf, setpoint if "lowoutdoor" in rule else np.inf),
        has_moving_slats="slat angle" in actuated
        or any(x.entry.word("type_of_slat_angle_control_for_blinds") != "fixedslatangle" for x in controls),
    )


def _shade_longwave_share(glazing: Glazing) -> float:
    if isinstance(glazing.layers[-1], Pane):
        return 0.0
    from_room = longwave_exchange(glazing)[1:-1, -1]
    return float(from_room[-2:].sum() / from_room.sum())


def _misplaced_shares(glazing: Glazing) -> tuple[float, ...]:
    if len(glazing.layers) != 3 or not isinstance(blind := glazing.layers[1], Blind):
        return ()
    typical = np.cos(np.radians([45]))
    outer, inner = (SpectralStack(Glazing("", (pane,)), typical).beam(SOLAR_ISO9845) for pane in glazing.panes)
    scatter = beam_scatter(blind, blind.solar, typical, np.linspace(-np.pi / 2, np.pi / 2, 37))
    return tuple((outer.transmitted * inner.absorbed[0][0] * (scatter.reflected - scatter.direct)).tolist())


def _variants(windows: ModelWindows, opening: Opening) -> tuple[str, list[Variant]]:
    """The glazings that a window can have besides being shaded, and what picks among them."""
    reader, construction = windows.reader, named_construction(opening.entry)
    layers = reader.layers(construction)
    options: dict[str, list[Variant]] = {}
    by_temperature = reader.variants(layers)
    if len(by_temperature) > 1:
        options["temperature"] = [(value, construction, found) for value, found in by_temperature]
    if storm := windows.storm_windows.get(opening.key):
        with located(storm):
            glass = windows.model.require("glazing material", storm.text("storm_glass_layer_name"), *GLASS_KINDS)
            gap = Gap(storm.number("distance_between_storm_glass_layer_and_adjacent_glass"))
        options["storm"] = [(0.0, construction, list(layers)), (1.0, construction, [glass, gap, *layers])]
    if "construction state" in windows.actuated(opening):
        swaps = dict.fromkeys([construction, *windows.swaps(opening)])
        options["construction"] = [(x.name, x, list(reader.layers(x))) for x in swaps]
    if len(options) > 1:
        raise NotCoupled("changes_twice", f"The glass changes in two ways at once ({' and '.join(options)}).")
    return (options or {"": [(0.0, construction, by_temperature[0][1])]}).popitem()


def _shaded(
    reader: ConstructionReader, control: ShadingControl, picked_by: str, variant: Variant
) -> tuple[Entry, list[Layer]]:
    value, construction, layers = variant
    if not (shaded := control.shaded_construction):
        return construction, control.with_shade(layers)
    options = reader.variants(reader.layers(shaded))
    nearest = min(options, key=lambda x: abs(x[0] - float(value)) if picked_by == "temperature" else 0)[1]
    return shaded, [*layers[:2], *nearest] if picked_by == "storm" and value else nearest


def window_states(windows: ModelWindows, opening: Opening) -> tuple[tuple[Glazing, ...], Control]:
    reader, controls = windows.reader, windows.controls(opening)
    with located(controls[0].entry if controls else opening.entry):
        control = _control(controls, windows.actuated(opening))
    picked_by, variants = _variants(windows, opening)
    if picked_by == "storm" and control.shading.startswith("exterior"):
        raise NotCoupled("storm_window", "The window has both a storm window and an exterior shade.")
    states = []
    for variant in variants:
        states.append(reader.glazing(*variant[1:]))
        if controls:
            shaded = _shaded(reader, controls[0], picked_by, variant)
            states.append(reader.glazing(*shaded, has_moving_slats=control.has_moving_slats))
    blind = states[-1].blind
    return tuple(states), replace(
        control,
        has_moving_slats=control.has_moving_slats and blind is not None,
        has_horizontal_slats=blind is None or blind.is_horizontal,
        shade_longwave_share=_shade_longwave_share(states[-1]),
        misplaced_shares=_misplaced_shares(states[-1]),
        variant_by=picked_by,
        variants=tuple(variant[0] for variant in variants),
    )
