"""How each of a model's windows gets the exact model: from the FMU, from split panes, or not at all."""

from dataclasses import dataclass, replace
from functools import cache

from ..errors import InputError, located, merged, together
from ..glazing.unit import Glazing, Mounting
from ..idf.geometry import Opening
from ..notes import Note, applying, combined
from ..splitting.limits import require_exterior
from ..splitting.notes import split_notes
from ..splitting.plan import SplitPlan
from ..splitting.shared_windows import tied_windows
from ..thermal.assembly import GlazedWindow
from ..windows.description import WindowPlan
from ..windows.exposure import Exposure
from ..windows.frames import framing_of
from ..windows.model_windows import ModelWindows, named_construction
from ..windows.read_glass import NotCoupled
from ..windows.welds import ALREADY_SPLIT
from .eligibility import beyond_the_offset, offset_limits
from .window_states import window_states

_LATE_SHADE = (
    "A shading control on glare, on the room's state or by EMS cannot be predicted, and is followed one timestep late."
)
_GATED_SHADE = (
    "In the co-simulation, a shading control on outdoor temperature reads a schedule instead. That schedule follows "
    "the true air temperature, so the control switches as before."
)
_THERMOCHROMIC = "EnergyPlus switches thermochromic glass by a pane temperature that the co-simulation shifts."
_LEARNED_FILM = "Outdoor convection from the adaptive algorithm or a user's curve is estimated from the last timestep."
_FRAMES = (
    "The co-simulation shifts the outdoor air of frames and dividers too. An OtherEquipment object corrects the zone "
    "for that. Their reported temperatures and condensation flags stay shifted."
)


@dataclass(frozen=True)
class SurveyedWindow:
    opening: Opening
    construction: str
    method: str | None  # "fmu" or "split"
    off_fmu: Note | None = None  # why the method is not the FMU
    reason: Note | None = None  # why there is no method
    glazing: Glazing | None = None  # if there is a method: in its own construction, with no shade drawn
    glass_area_m2: float = 0.0  # likewise


class Survey:
    """`shifted`, `on_fmu` and `plans` each have an item for each window of the FMU."""

    def __init__(self, windows: ModelWindows, *, is_run: bool = True) -> None:
        """Only a run can split panes."""
        self.windows, self.model = windows, windows.model
        self._limits, self._exposure = offset_limits(windows, is_run=is_run), Exposure(windows)
        coupled, off_fmu, faults = {}, {}, []
        for opening in windows.openings:
            try:
                coupled[opening] = self._couple(opening)
            except NotCoupled as refusal:
                off_fmu[opening] = refusal.reason
            except InputError as fault:
                faults.append(fault)
        if faults:
            raise together(merged(faults))
        too_large = cache(beyond_the_offset)
        # These are split if they can be. If not, they keep the FMU.
        rather = {x: why for x, (window, _) in coupled.items() for state in window.states if (why := too_large(state))}
        if is_run:
            rather |= tied_windows(windows, [*off_fmu, *rather], [x for x in coupled if x not in rather])
        self.splits = SplitPlan(windows, [*off_fmu, *rather] if is_run else [])
        split = set(self.splits.served)
        self.shifted = [x for x in coupled if x not in split]
        self.on_fmu, self.plans = [coupled[x][0] for x in self.shifted], [coupled[x][1] for x in self.shifted]
        self.surveyed = []
        for x in windows.openings:
            own = named_construction(x.entry)
            found = SurveyedWindow(x, own.name, None, off_fmu.get(x))
            if x in split:
                glass = windows.reader.first_glazing(own), framing_of(x).glass_area_m2
                found = SurveyedWindow(x, own.name, "split", off_fmu.get(x) or rather[x], None, *glass)
            elif x in coupled:
                found = replace(
                    found, method="fmu", glazing=coupled[x][0].states[0], glass_area_m2=coupled[x][1].area_m2
                )
            else:
                found = replace(found, reason=combined([self.splits.reasons.get(x), found.off_fmu]))
            self.surveyed.append(found)
        self.served = [x for x in self.surveyed if x.method]
        self.reasons = {x.opening: x.reason for x in self.surveyed if x.reason}

    def _couple(self, opening: Opening) -> tuple[GlazedWindow, WindowPlan]:
        reader = self.windows.reader
        reader.layers(named_construction(opening.entry))
        require_exterior(opening)
        is_split = any(map(reader.is_split, self.windows.constructions(opening)))
        if limit := ALREADY_SPLIT if is_split else self._limits.get(opening.key):
            raise NotCoupled(limit.code, limit.text)
        states, control = window_states(self.windows, opening)
        outline, framing = opening.outline, framing_of(opening)
        with located(opening.entry):
            height_m, width_m = round(outline.height_m, 3), round(outline.width_m, 3)
            mounting = Mounting(outline.tilt_deg, height_m, width_m, round(framing.edge_factor, 4))
            plan = WindowPlan(
                name=opening.name,
                zone=opening.base.text("zone_name"),
                room_view=self._exposure.room_view(opening),
                area_m2=framing.glass_area_m2,
                resistance_m2k_w=sum(pane.resistance_m2k_w for pane in states[0].panes),
                exterior=self._exposure.exterior(opening),
                control=control,
                frame=framing.parts,
            )
        return GlazedWindow(opening.name, states, mounting), plan

    def notes(self) -> list[Note]:
        """How each pane's β was found, and each way in which the coupling only approximates this model."""
        panes = dict.fromkeys(pane for window in self.on_fmu for state in window.states for pane in state.panes)
        controls = [plan.control for plan in self.plans]
        remarks = applying(
            (any(x.shading and not x.rule for x in controls), "shade_late", _LATE_SHADE),
            (any(x.reads_outdoor_air for x in controls), "control_rewired", _GATED_SHADE),
            (any(x.has_moving_slats for x in controls), "slats_late", "Moving slats are followed one timestep late."),
            (any(x.variant_by == "temperature" for x in controls), "thermochromic", _THERMOCHROMIC),
            (any(x.exterior.convection == "learned" for x in self.plans), "convection_estimated", _LEARNED_FILM),
            (any(x.frame for x in self.plans), "frames_corrected", _FRAMES),
        )
        return [*(note for pane in panes for note in pane.all_notes), *remarks, *split_notes(self.splits)]

    def method_notes(self, pane_model: str) -> list[Note]:
        """On the windows of a run that do not use the FMU."""
        done = {opening.name for opening in self.splits.already_split}
        split = {x.opening.name: x.off_fmu.text for x in self.served if x.off_fmu}
        used = "The built-in model is" if pane_model == "uniform" else "Split panes are"
        notes = [
            Note("split", x, f"{used} used in place of the FMU. {why}") for x, why in split.items() if x not in done
        ]
        text = (
            f"{ALREADY_SPLIT.text} So both runs have the exact model, and it is not applied again. To see its effect, "
            "compare the model from before the export."
        )
        notes += [Note(ALREADY_SPLIT.code, name, text) for name in split if name in done]
        if pane_model == "transient":
            notes += [Note("no_stored_heat", name, "Split panes store no heat.") for name in split]
        for x in self.splits.families if pane_model != "uniform" else ():
            if x.is_served and x.reason and not x.was_split:
                text = f"Split panes give only {100 * x.share:.1f} % of the correction. {x.reason.text}"
                notes.append(Note("split_partly", x.constructions[0].name, text))
        return notes
