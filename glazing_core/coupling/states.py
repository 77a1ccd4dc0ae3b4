"""Following EnergyPlus's shades, slats and changes of glass."""

from collections.abc import Sequence

import numpy as np

from ..engine.library import Runtime
from ..glazing.spectra import Array
from ..model.plan import WindowPlan
from .exchange import Variables
from .readings import Weather

_VARIANT_VARIABLES = {
    "storm": "Surface Storm Window On Off Status",
    "temperature": "Surface Window Thermochromic Layer Property Specification Temperature",
    "construction": "Surface Construction Index",
}


class Column:
    """A variable that only some windows have."""

    def __init__(self, runtime: Runtime, variables: Sequence[tuple[str, str] | None], default: float) -> None:
        self._has = [i for i, variable in enumerate(variables) if variable]
        self.variables = Variables(runtime, filter(None, variables))
        self._default = np.full(len(variables), default)

    def read(self) -> Array:
        if not self._has:
            return self._default
        values = self._default.copy()
        values[self._has] = self.variables.read()
        return values


def _shading_variable(window: WindowPlan) -> tuple[str, str] | None:
    if window.control.shading == "switchableglazing":
        return "Surface Window Switchable Glazing Switching Factor", window.name
    return ("Surface Shading Device Is On Time Fraction", window.name) if window.control.shading else None


class States:
    """EnergyPlus decides on shading after the callback. Controls on a schedule or on the sun are foreseen;
    the others are taken to stay as they were in the last step."""

    def __init__(self, runtime: Runtime, windows: Sequence[WindowPlan]) -> None:
        self._runtime = runtime
        self._controls = controls = [window.control for window in windows]
        self.has_shades = np.array([x.shading not in ("", "switchableglazing") for x in controls])
        self.has_blinds = any("blind" in x.shading for x in controls)
        self.is_exterior_shade = np.array([x.shading == "exteriorshade" for x in controls])
        self.is_interior = np.array([x.shading.startswith("interior") for x in controls])
        self._shade_longwave_share = np.array([x.shade_longwave_share for x in controls])
        self._misplaced = {i: x.misplaced_shares for i, x in enumerate(controls) if x.misplaced_shares}
        self._stride = np.array([1 + bool(x.shading) for x in controls])
        self._rule = np.array([x.rule for x in controls])
        self._setpoint = np.array([x.setpoint for x in controls])

        def column(name: str, has: Sequence[object], default: float) -> Column:
            return Column(runtime, [(name, x.name) if h else None for x, h in zip(windows, has, strict=True)], default)

        self._shading = Column(runtime, list(map(_shading_variable, windows)), 0.0)
        self._slats = column("Surface Window Blind Slat Angle", [x.has_moving_slats for x in controls], 90.0)
        self._absorbed = column(
            "Surface Window Shading Device Absorbed Solar Radiation Rate", list(self.has_shades), 0.0
        )
        schedules = [("Schedule Value", x.schedule) if x.rule and x.schedule else None for x in controls]
        self._schedules = Column(runtime, schedules, 1.0)
        pickers = [
            (_VARIANT_VARIABLES[x.control.variant_by], x.name) if x.control.variant_by else None for x in windows
        ]
        self._pickers = Column(runtime, pickers, 0.0)
        self.slat_angle = np.full(len(windows), np.pi / 4)
        self.shading, self.variant = np.zeros((2, len(windows)))

    def connect(self) -> None:
        for column in (self._shading, self._slats, self._absorbed, self._schedules, self._pickers):
            column.variables.connect()
        self._variant_values = np.full((len(self._controls), max(len(x.variants) for x in self._controls)), np.inf)
        for row, control in zip(self._variant_values, self._controls, strict=True):
            row[: len(control.variants)] = [
                self._runtime.call("getConstructionHandle", x) if isinstance(x, str) else x for x in control.variants
            ]

    def as_reported(self) -> Array:
        """The FMU state that the last step really had."""
        self.shading = self._shading.read()
        self.slat_angle = np.where(self.shading > 0, np.radians(self._slats.read()), self.slat_angle)
        return self.variant * self._stride + self.shading

    def foresee(self, weather: Weather, on_window_w_m2: Array) -> Array:
        """The FMU state for this step. Call `as_reported` first."""
        horizontal_w_m2 = weather.beam_w_m2 * max(np.sin(np.radians(weather.altitude_deg)), 0) + weather.diffuse_w_m2
        sun = np.where(self._rule == "window sun", on_window_w_m2, horizontal_w_m2)
        wanted = ((self._rule == "schedule") | (sun > self._setpoint)) & (self._schedules.read() > 0)
        self.shading = np.where(self._rule == "", self.shading, wanted)
        if self._variant_values.shape[1] > 1:
            self.variant = abs(self._variant_values - self._pickers.read()[:, None]).argmin(axis=1).astype(float)
        return self.variant * self._stride + self.shading

    def counted_twice(self, internal_gains_w_m2: Array) -> Array:
        """EnergyPlus gives the glass all of a window's radiant internal gains, and an interior shade its share too."""
        return internal_gains_w_m2 * self._shade_longwave_share * self.shading

    def misplaced_share(self, profile_angle: Array) -> Array:
        """With a blind in double glazing, EnergyPlus works out the beam on the inner pane from the blind's
        reflectance in place of its transmittance. This is the share of the beam that it adds there."""
        shares = np.zeros_like(self.shading)
        for i, table in self._misplaced.items():
            shares[i] = np.interp(profile_angle[i], np.linspace(-np.pi / 2, np.pi / 2, len(table)), table)
        return shares * self.shading

    def shade_absorbed_w(self) -> Array:
        return self._absorbed.read()
