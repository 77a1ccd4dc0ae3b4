"""Which of a model's windows the FMU serves, in what states each can be, and which are split instead."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..errors import InputError, located
from ..glazing.gaps import Gap
from ..glazing.panes import Pane
from ..glazing.shades import Blind
from ..glazing.spectra import SOLAR_ISO9845
from ..glazing.unit import Glazing, Mounting
from ..idf.document import Entry, Model
from ..idf.geometry import Opening, openings
from ..optics.shades import beam_scatter
from ..optics.system import SpectralStack
from ..splitting.plan import SplitPlan
from ..splitting.shared_windows import tied_windows
from ..thermal.assembly import GlazedWindow
from ..thermal.circuit import longwave_exchange
from ..windows.constructions import CONSTRUCTION_KINDS, SHADE_KINDS, SIMPLE_REASON, ConstructionReader, Layer
from ..windows.description import Control, WindowPlan
from ..windows.exposure import Site, frame_of, glass_area_m2
from ..windows.read_glass import GLASS_KINDS, NotCoupled
from ..windows.welds import ALREADY_SPLIT
from ..wording import grouped, once_each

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


@dataclass(frozen=True)
class SurveyedWindow:
    """One window. If the FMU serves it, it has a `window` and a `plan`; else `off_fmu` says why not.

    `reason` is why it stays on the built-in model, and blank if either method serves it.
    """

    opening: Opening
    construction: str
    reason: str = ""
    window: GlazedWindow | None = None
    plan: WindowPlan | None = None
    off_fmu: str = ""

    @property
    def method(self) -> str | None:
        return "fmu" if self.window else None if self.reason else "split"


def none_served(model: Model, reasons: Mapping[str, str], remarks: Sequence[str] = ()) -> InputError:
    """`reasons` is by window."""
    if not reasons:
        return InputError(f"{model.path}: the model has no windows, so there is nothing to couple.")
    lines = [*(f"  {line}" for line in grouped(reasons.items())), *remarks]
    if SIMPLE_REASON in reasons.values():
        lines.append("Give them a real build-up with --simple-glazing match, or with --glazing FILE.")
    elif any("BSDF" in reason or "equivalent" in reason for reason in reasons.values()):
        lines.append("Give them a real build-up with --glazing FILE.")
    elif any("EnergyPlus takes at most" in reason for reason in reasons.values()):
        lines.append("Give them a build-up with fewer panes with --glazing FILE.")
    return InputError("\n".join([f"{model.path}: no window can use the exact model, of {len(reasons)}:", *lines]))


def _with_split(finding: SurveyedWindow, why_not: str) -> SurveyedWindow:
    """A window that is off the FMU, given why it cannot be split either, if it cannot."""
    is_whole_story = why_not in ("", finding.reason, SIMPLE_REASON) or not finding.opening.is_reglazable
    reason = why_not if is_whole_story else f"{finding.reason}; and its panes cannot be split: {why_not}"
    return replace(finding, reason=reason, off_fmu=finding.reason)


def _shading_control(controls: Sequence[Entry]) -> Entry | None:
    keys = ("shading_type", "construction_with_shading_name", "shading_device_material_name")
    if len({tuple(control.word(key) for key in keys) for control in controls}) > 1:
        raise NotCoupled("several controls give it different shades, and EnergyPlus does not report which is drawn")
    return controls[0] if controls else None


def _control(controls: Sequence[Entry], actuated: set[str]) -> Control:
    if not controls:
        return Control()
    entry = controls[0]
    rule, setpoint = entry.word("shading_control_type"), entry.number("setpoint", 0)
    is_plain = (
        len(controls) == 1 and entry.word("glare_control_is_active") != "yes" and "control status" not in actuated
    )
    is_scheduled = entry.word("shading_control_is_scheduled") == "yes" and rule != "alwayson"
    reading_outdoors = {x.number("setpoint", 0) for x in controls if "outdoor" in x.word("shading_control_type")}
    if len(reading_outdoors) > 1:
        raise NotCoupled("several controls read its outdoor temperature, which the coupling would shift")
    return Control(
        shading=entry.word("shading_type"),
        rule=_FORESEEN.get(rule, "") if is_plain else "",
        schedule=entry.text("schedule_name") if is_scheduled else "",
        setpoint=entry.number("setpoint_2", 0) if "outdoor" in rule else setpoint,
        outdoors_c=(setpoint if "highoutdoor" in rule else -np.inf, setpoint if "lowoutdoor" in rule else np.inf),
        has_moving_slats="slat angle" in actuated
        or any(x.word("type_of_slat_angle_control_for_blinds") != "fixedslatangle" for x in controls),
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


class Survey:
    def __init__(self, library: ConstructionReader, *, is_run: bool = True) -> None:
        """Only a run can split panes."""
        self.library, self.model = library, library.model
        self.site = Site(self.model, is_run=is_run)
        self.findings: list[SurveyedWindow] = []
        faults = []
        for opening in openings(self.model):
            try:
                self.findings.append(self._examine(opening))
            except InputError as fault:
                faults.append(str(fault))
        if faults:
            raise InputError("\n".join(once_each(faults)))
        self.splits = self._split_the_rest() if is_run else SplitPlan(library, [])
        self.coupled = [(x.window, x.plan) for x in self.findings if x.window and x.plan]
        self.shifted = [x.opening for x in self.findings if x.window]

    @property
    def is_serving(self) -> bool:
        return any(finding.method for finding in self.findings)

    def _split_the_rest(self) -> SplitPlan:
        off_fmu = [x.opening for x in self.findings if x.reason]
        tied = tied_windows(self.library, off_fmu, [x.opening for x in self.findings if not x.reason])
        splits = SplitPlan(self.library, [*off_fmu, *tied])
        served = set(splits.served)
        for i, x in enumerate(self.findings):
            if x.reason:
                self.findings[i] = _with_split(x, splits.reasons.get(x.opening.entry, ""))
            elif x.opening in served:
                self.findings[i] = SurveyedWindow(x.opening, x.construction, off_fmu=tied[x.opening])
        return splits

    def _construction(self, entry: Entry, key: str) -> Entry:
        with located(entry):
            return self.model.require("construction", entry.text(key), *CONSTRUCTION_KINDS)

    def _examine(self, opening: Opening) -> SurveyedWindow:
        construction = self._construction(opening.entry, "construction_name")
        try:
            layers = self.library.layers(construction)
            if any(map(self.library.is_split, self.site.constructions(opening))):
                raise NotCoupled(ALREADY_SPLIT)
            self.site.require_reachable(opening)
            return SurveyedWindow(opening, construction.name, "", *self._couple(opening, construction, layers))
        except NotCoupled as reason:
            return SurveyedWindow(opening, construction.name, str(reason))

    def _variants(self, opening: Opening, construction: Entry, layers: list[Entry]) -> tuple[str, list[Variant]]:
        """The glazings that a window can have besides being shaded, and what picks among them."""
        options: dict[str, list[Variant]] = {}
        by_temperature = self.library.variants(layers)
        if len(by_temperature) > 1:
            options["temperature"] = [(value, construction, found) for value, found in by_temperature]
        if storm := self.site.storm_windows.get(opening.name.lower()):
            with located(storm):
                glass = self.model.require("glazing material", storm.text("storm_glass_layer_name"), *GLASS_KINDS)
                gap = Gap(storm.number("distance_between_storm_glass_layer_and_adjacent_glass"))
            options["storm"] = [(0.0, construction, list(layers)), (1.0, construction, [glass, gap, *layers])]
        if "construction state" in self.site.actuated.get(opening.name.lower(), ()):
            indexed = self.model.all("EnergyManagementSystem:ConstructionIndexVariable")
            named = [self._construction(entry, "construction_object_name") for entry in indexed]
            glazed = dict.fromkeys([construction, *(x for x in named if x in self.library.window_constructions())])
            options["construction"] = [(x.name, x, list(self.library.layers(x))) for x in glazed]
        if len(options) > 1:
            raise NotCoupled(f"its glass changes in two ways at once ({' and '.join(options)})")
        return (options or {"": [(0.0, construction, by_temperature[0][1])]}).popitem()

    def _shaded(self, control: Entry, picked_by: str, variant: Variant, *, has_moving_slats: bool) -> Glazing:
        value, construction, layers = variant
        if control.text("construction_with_shading_name"):
            construction = self._construction(control, "construction_with_shading_name")
            options = self.library.variants(self.library.layers(construction))
            shaded = min(options, key=lambda x: abs(x[0] - float(value)) if picked_by == "temperature" else 0)[1]
            layers = [*layers[:2], *shaded] if picked_by == "storm" and value else shaded
        else:
            with located(control):
                shade = self.model.require("shade", control.text("shading_device_material_name"), *SHADE_KINDS)
            layers = [*layers, shade] if control.word("shading_type").startswith("interior") else [shade, *layers]
        return self.library.glazing(construction, layers, has_moving_slats=has_moving_slats)

    def _couple(self, opening: Opening, construction: Entry, layers: list[Entry]) -> tuple[GlazedWindow, WindowPlan]:
        controls = self.site.shading_controls.get(opening.name.lower(), [])
        shading = _shading_control(controls)
        with located(shading):
            control = _control(controls, self.site.actuated.get(opening.name.lower(), set()))
        picked_by, variants = self._variants(opening, construction, layers)
        if picked_by == "storm" and control.shading.startswith("exterior"):
            raise NotCoupled("it has both a storm window and an exterior shade")
        states = []
        for variant in variants:
            states.append(self.library.glazing(*variant[1:]))
            if shading:
                states.append(self._shaded(shading, picked_by, variant, has_moving_slats=control.has_moving_slats))
        blind = states[-1].blind
        control = replace(
            control,
            has_moving_slats=control.has_moving_slats and blind is not None,
            has_horizontal_slats=blind is None or blind.is_horizontal,
            shade_longwave_share=_shade_longwave_share(states[-1]),
            misplaced_shares=_misplaced_shares(states[-1]),
            variant_by=picked_by,
            variants=tuple(variant[0] for variant in variants),
        )
        with located(opening.entry):
            outline = opening.outline()
            frame, edge_factor = frame_of(opening, outline)
            height_m, width_m = round(outline.height_m, 3), round(outline.width_m, 3)
            mounting = Mounting(outline.tilt_deg, height_m, width_m, round(edge_factor, 4))
            plan = WindowPlan(
                name=opening.name,
                zone=opening.base.text("zone_name"),
                room_view=self.site.room_view(opening),
                area_m2=glass_area_m2(opening),
                resistance_m2k_w=sum(pane.resistance_m2k_w for pane in states[0].panes),
                exterior=self.site.exterior(opening, outline),
                control=control,
                frame=frame,
            )
        return GlazedWindow(opening.name, tuple(states), mounting), plan

    def glazing(self, finding: SurveyedWindow) -> Glazing:
        """Of a served window, in its own construction."""
        if finding.window:
            return finding.window.states[0]
        return self.library.first_glazing(self._construction(finding.opening.entry, "construction_name"))

    def require_coupled(self) -> None:
        if not self.is_serving:
            raise none_served(self.model, {x.opening.name: x.reason for x in self.findings})

    def assumptions(self) -> list[str]:
        """Every pane's basis, and each way in which the coupling only approximates this model."""
        panes = [pane for window, _ in self.coupled for state in dict.fromkeys(window.states) for pane in state.panes]
        notes = [f"{pane.name}: {text}." for pane in dict.fromkeys(panes) for text in (f"β: {pane.basis}", *pane.notes)]
        plans = [plan for _, plan in self.coupled]
        remarks = {
            "A shading control that cannot be foreseen (on glare, the room's state or EMS) is followed one "
            "timestep late.": any(plan.control.shading and not plan.control.rule for plan in plans),
            "In the co-simulated run, a shading control on outdoor temperature reads a schedule in its place, which is "
            "set by the true air. It switches as before.": any(plan.control.reads_outdoor_air for plan in plans),
            "Moving slats are followed one timestep late.": any(plan.control.has_moving_slats for plan in plans),
            "EnergyPlus switches thermochromic glass by the temperature of its half-split pane, which the offset "
            "shifts.": any(plan.control.variant_by == "temperature" for plan in plans),
            "An outdoor convection coefficient from the adaptive algorithm or a user's curve is extrapolated from "
            "the previous timestep.": any(plan.exterior.convection == "learned" for plan in plans),
            "Frames and dividers feel the offset; a convective zone gain, booked as equipment, takes that back out. "
            "Their reported temperatures and condensation flags stay shifted.": any(plan.frame for plan in plans),
        }
        notes += (text for text, applies in remarks.items() if applies)
        return list(dict.fromkeys([*notes, *self.splits.assumptions()]))
