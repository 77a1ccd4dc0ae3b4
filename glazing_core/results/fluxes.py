"""Each served window's heat fluxes, its true outer face and its hottest point, hour by hour.

The inner flux is EnergyPlus's own, which is true in both runs. The outer one follows from the window's energy balance.
"""

from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..coupling.plan import TRUE_OUTPUTS_FILE
from ..coupling.survey import Survey, SurveyedWindow
from ..coupling.timestep.true_outputs import INNERMOST, TrueOutputs
from ..engine.eso import HourlyOutputs, Output
from ..errors import SimulationError
from ..glazing.spectra import Array
from ..glazing.unit import Glazing
from ..idf.zone_equipment import Term
from ..notes import Note
from ..prepare.window_ratings import ABSORBED
from ..thermal.assembly import GlazedWindow, describe
from ..thermal.runtime.bank import Bank, Description
from ..thermal.runtime.light import DIFFUSE
from ..thermal.runtime.stack import ZERO_CELSIUS_K

INNER_FACE, _OUTER_FACE = "Surface Inside Face Temperature", "Surface Outside Face Temperature"
_FROM_GLASS = ("Glazing Zone Convection Heat Gain", "Glazing Net Infrared Heat Transfer")
_FROM_SHADE = (
    "Shade Zone Convection Heat Gain",
    "Shade Net Infrared Heat Transfer",
    "Gap between Shade and Glazing Zone Convection Heat Gain",
)
_RADIANT_GAINS = "Surface Inside Face Internal Gains Radiation Heat Gain Rate"  # of lights, people and equipment
_SHADE_ABSORBED = "Surface Window Shading Device Absorbed Solar Radiation Rate"
_TO_AIRFLOW = "Surface Window Gap Convective Heat Transfer Rate"
_SHADING = "Surface Shading Device Is On Time Fraction"
_HOLDING_W_M2K = 1e5  # a film that holds a face at the air's temperature


@dataclass(frozen=True)
class Fluxes:
    """[window, hour], positive inward. The built-in run has the inner flux alone."""

    windows: tuple[str, ...]
    inner_w_m2: Array
    outer_w_m2: Array
    outer_c: Array
    hottest_c: Array
    hottest_pane: Array


class _Sums(NamedTuple):
    """Of EnergyPlus's variables, per unit of glass."""

    name: str
    method: str | None
    glazing: Glazing | None
    inner: list[Term]
    absorbed: list[Term]  # first that by the panes
    is_shaded: bool
    lacks_shade_heat: bool  # the external window engine does not report what an interior shade gives to the room


def _sums(window: SurveyedWindow, survey: Survey) -> _Sums:
    name, per_m2 = window.opening.name, 1 / window.glass_area_m2
    shadings = {control.shading_type for control in survey.windows.controls(window.opening)}
    is_shaded = bool(shadings - {"switchableglazing"})
    is_interior = survey.windows.has_interior_shade(window.opening)
    parts = _FROM_GLASS + _FROM_SHADE if is_interior else _FROM_GLASS
    inner = [Term(name, f"Surface Window Inside Face {part} Rate", per_m2) for part in parts]
    absorbed = [Term(name, ABSORBED, per_m2)]
    if is_shaded:
        absorbed.append(Term(name, _SHADE_ABSORBED, per_m2))
    if survey.model.find(name, "WindowProperty:AirflowControl"):
        absorbed.append(Term(name, _TO_AIRFLOW, -per_m2))
    inner.append(Term(name, _RADIANT_GAINS, -per_m2))
    lacks_shade_heat = is_interior and survey.windows.has_external_engine
    return _Sums(name, window.method, window.glazing, inner, absorbed, is_shaded, lacks_shade_heat)


def read_true_outputs(folder: Path, windows: int, hours: int) -> Array:
    """[window, hour], of the windows that use the FMU. The file is removed."""
    recorded = np.fromfile(folder / TRUE_OUTPUTS_FILE, TrueOutputs.dtype)
    (folder / TRUE_OUTPUTS_FILE).unlink()
    if recorded.size != windows * hours:
        raise SimulationError("the co-simulation saw other hours than EnergyPlus reports; see eplusout.err.")
    return recorded.reshape(hours, -1).T


def _hottest_between(description: Description, outer_c: Array, inner_c: Array, absorbed_w_m2: Array) -> Array:
    """Its temperature and its pane, in a split window.

    The real panes are solved between EnergyPlus's faces, with their light taken as diffuse.
    """
    inputs = np.repeat(description.start_inputs, outer_c.size)
    for side, face_c in (("outdoor", outer_c), ("indoor", inner_c)):
        inputs[f"{side}_air_temperature"] = inputs[f"{side}_radiant_temperature"] = face_c + ZERO_CELSIUS_K
        inputs[f"{side}_convection_coefficient"] = _HOLDING_W_M2K
    inputs["diffuse_irradiance"] = absorbed_w_m2 / max(description.light["in_panes"][DIFFUSE], 1e-6)
    found = Bank(description, inputs).run(3600)
    return np.array([found["mean_hottest_temperature"] - ZERO_CELSIUS_K, found["hottest_pane"]])


class FluxReader:
    def __init__(self, survey: Survey, pane_model: str) -> None:
        split_model = "uniform" if pane_model == "uniform" else "exact"
        self._described = cache(lambda glazing: describe([GlazedWindow("", (glazing.bare(),))], split_model))
        self._windows = [_sums(window, survey) for window in survey.served]
        text = "The hottest point is blank while a shade is drawn, as EnergyPlus then does not report the glass."
        self.notes = [Note("hottest_blank", x.name, text) for x in self._windows if x.method == "split" and x.is_shaded]
        text = "The fluxes are blank while the shade is drawn, as the external window engine does not report its heat."
        self.notes += [Note("fluxes_blank", x.name, text) for x in self._windows if x.lacks_shade_heat]

    def outputs(self, run: str) -> list[Output]:
        terms = [term for x in self._windows for term in (x.inner + x.absorbed if run == "cosim" else x.inner)]
        for x in self._windows:
            if run == "cosim" and x.method == "split":
                terms.append(Term(x.name, _OUTER_FACE))
            if x.method == "split" and x.is_shaded:
                terms.append(Term(x.name, _SHADING))
        return [(term.key, term.variable) for term in terms]

    def _of_split(self, window: _Sums, series: HourlyOutputs) -> tuple[Array, Array]:
        name = window.name
        outer_c, inner_c = series.values[name, _OUTER_FACE], series.values[name, INNER_FACE]
        absorbed = series.total(window.absorbed[:1])
        hottest = _hottest_between(self._described(window.glazing), outer_c, inner_c, absorbed)
        if window.is_shaded:
            hottest[:, series.values[name, _SHADING] > 0] = np.nan
        return outer_c, hottest

    def read(self, run: str, series: HourlyOutputs, recorded: Array | None) -> Fluxes:
        """`recorded` has the true outputs, if any window uses the FMU."""
        names = tuple(x.name for x in self._windows)
        inner = np.array([series.total(x.inner) for x in self._windows])
        for flux, window in zip(inner, self._windows, strict=True):
            if window.lacks_shade_heat:
                flux[series.values[window.name, _SHADING] > 0] = np.nan
        if run != "cosim":
            return Fluxes(names, inner, *[np.zeros(0)] * 4)
        outer = inner - [series.total(x.absorbed) for x in self._windows]
        outer_c, hottest_c, pane = np.empty((3, *inner.shape))
        on_fmu = np.array([x.method == "fmu" for x in self._windows])
        if recorded is not None:
            outer_c[on_fmu], hottest_c[on_fmu] = recorded["outer_c"], recorded["hottest_c"]
            pane[on_fmu] = recorded["hottest_pane"]
            outer[on_fmu] += recorded["stored_j_m2"] / 3600
        for i in np.flatnonzero(~on_fmu):
            outer_c[i], (hottest_c[i], pane[i]) = self._of_split(self._windows[i], series)
        counts = [[len(x.glazing.panes) if x.glazing else 1] for x in self._windows]
        return Fluxes(names, inner, outer, outer_c, hottest_c, np.where(pane == INNERMOST, counts, pane))
