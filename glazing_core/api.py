"""The public functions. Each imports what it needs when it is called, so that the commands start quickly.

For the same reason the hints reach the result classes through `glazing_core`, which imports them on first use.
"""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Sequence
from datetime import timedelta
from pathlib import Path
from typing import TYPE_CHECKING, Unpack, cast

import glazing_core

from . import lazy_pandas as pd
from .formats.arguments import (
    ExportMethod,
    FrameKind,
    GlazingPairs,
    GlazingSource,
    Master,
    ModelSource,
    PaneModel,
    PathLike,
    Progress,
    SimpleGlazingChoice,
    Slats,
    SolveInputs,
    Standard,
    checked,
)  # fmt: skip

if TYPE_CHECKING:
    from .glazing.unit import Glazing


def _read_with_warnings(source: GlazingSource, stacklevel: int) -> Glazing:
    """For the functions whose result has no notes."""
    from .formats.unusual import DOUBTS
    from .prepare.glazings import load_glazing

    glazing = load_glazing(source)
    for note in glazing.notes:
        if note.code in DOUBTS:
            warnings.warn(str(note), stacklevel=stacklevel)
    return glazing


@checked
def compare(
    model: ModelSource,
    weather: PathLike,
    directory: PathLike,
    *,
    pane_model: PaneModel = "exact",
    glazing: GlazingSource | GlazingPairs | None = None,
    only: str | None = None,
    panes: PathLike | None = None,
    period: str | None = None,
    master: Master | None = None,
    energyplus: PathLike | None = None,
    simple_glazing: SimpleGlazingChoice | None = None,
    fluxes: bool = False,
    progress: Progress | None = None,
) -> glazing_core.Result:
    """Simulate a building with the built-in model and with the exact model, and write a report.

    Parameters
    ----------
    model : path or eppy IDF
        The building, as an IDF or epJSON file. It is not changed.
    weather : path or str
        An EPW file, or the name of a bundled city such as ``"phoenix"``.
    directory : path
        The folder for the results. It is made if it does not exist.
    pane_model : {"exact", "uniform", "transient"}
        The pane model of the co-simulation. The transient model adds the heat that the glass stores.
        ``"uniform"`` is the built-in model, run through the FMU as a check.
    glazing : path, mapping or list of pairs, optional
        A glazing to put in every exterior window, in both runs. See `rate` for its forms. For several glazings, give
        ``[(glazing, only), ...]``. A window gets the first that matches it, and an `only` of None matches all.
    only : str, optional
        Put `glazing` only in the windows whose name, or whose construction's name, matches this pattern.
        ``*`` stands for any text. ``"facing:south"`` takes those that face south; likewise north, east, west and up.
    panes : path, optional
        A panes file. It gives what the model cannot say about its glass, such as which face is coated.
    period : str, optional
        The days to simulate, as ``"MM-DD/MM-DD"``. The default is the model's own run periods.
    master : {"fmpy", "pyfmi", "direct"}, optional
        The library that steps the FMU. The default is FMPy, or ``"direct"`` where the FMU has no binary.
    energyplus : path, optional
        The folder of an EnergyPlus installation. The default is an installed EnergyPlus of the model's version, or
        else the bundled one.
    simple_glazing : {"match", "keep"}, optional
        Whether to replace simple glazing with real panes that match its figures, in both runs. By default it is
        replaced only if no window would otherwise get the exact model.
    fluxes : bool
        Also give each window's hourly heat fluxes, in W/m².
    progress : callable, optional
        Called from time to time with the name of a run and the percentage of it that is done.

    Returns
    -------
    Result
        The loads of both runs, the verdict and the notes.

    Raises
    ------
    InputError
        If an input is wrong. This is found before the simulation starts, where possible.
    SimulationError
        If EnergyPlus or the FMU fails.

    Examples
    --------
    >>> result = glazing_core.compare("room.idf", "phoenix", "out", period="07-01/07-02")
    >>> result.cosim.cooling_kwh < result.builtin.cooling_kwh
    True
    """
    from .prepare.options import Options
    from .workflows.compare import simulate

    options = Options(
        pane_model=pane_model, glazing=glazing, only=only, panes=panes, period=period, master=master,
        energyplus=energyplus, simple_glazing=simple_glazing, fluxes=fluxes,
    )  # fmt: skip
    return simulate(model, weather, directory, options, with_builtin=True, progress=progress)


@checked
def run(
    model: ModelSource,
    weather: PathLike,
    directory: PathLike,
    *,
    pane_model: PaneModel = "exact",
    glazing: GlazingSource | GlazingPairs | None = None,
    only: str | None = None,
    panes: PathLike | None = None,
    period: str | None = None,
    master: Master | None = None,
    energyplus: PathLike | None = None,
    simple_glazing: SimpleGlazingChoice | None = None,
    fluxes: bool = False,
    progress: Progress | None = None,
) -> glazing_core.Result:
    """Simulate a building with the exact model only, and keep EnergyPlus's usual output files.

    Parameters
    ----------
    model : path or eppy IDF
        The building, as an IDF or epJSON file. It is not changed.
    weather : path or str
        An EPW file, or the name of a bundled city such as ``"phoenix"``.
    directory : path
        The folder for the results and for EnergyPlus's files.
    pane_model, glazing, only, panes, period, master, energyplus, simple_glazing, fluxes, progress : optional
        The same as for `compare`.

    Returns
    -------
    Result
        Its `builtin` and `verdict` are None, because there is no second run to compare with.

    Raises
    ------
    InputError
        If an input is wrong.
    SimulationError
        If EnergyPlus or the FMU fails.

    Examples
    --------
    >>> result = glazing_core.run("room.idf", "phoenix", "out", period="07-01/07-01")
    >>> result.hours, (result.directory / "eplusout.err").exists()
    (24, True)
    """
    from .prepare.options import Options
    from .workflows.compare import simulate

    options = Options(
        pane_model=pane_model, glazing=glazing, only=only, panes=panes, period=period, master=master,
        energyplus=energyplus, simple_glazing=simple_glazing, fluxes=fluxes,
    )  # fmt: skip
    return simulate(model, weather, directory, options, with_builtin=False, progress=progress)


@checked
def demo(directory: PathLike = "glazing-demo", *, progress: Progress | None = None) -> glazing_core.Result:
    """Run `compare` on the bundled office, for a year in Phoenix, with the windows' heat fluxes.

    Parameters
    ----------
    directory : path
        The folder for the results.
    progress : callable, optional
        Called from time to time with the name of a run and the percentage of it that is done.

    Returns
    -------
    Result

    Examples
    --------
    >>> glazing_core.demo("out").hours
    8760
    """
    from .resources import shipped_folder

    office = shipped_folder("idf_examples") / "office.idf"
    return compare(
        office, "phoenix", directory, panes=office.with_suffix(".panes.toml"), fluxes=True, progress=progress
    )


@checked
def inspect(
    model: ModelSource,
    *,
    panes: PathLike | None = None,
    energyplus: PathLike | None = None,
    simple_glazing: SimpleGlazingChoice | None = None,
) -> glazing_core.Inspection:
    """Check a model without simulating it: whether it can run, and how much the exact model is likely to change.

    Parameters
    ----------
    model : path or eppy IDF
        The building, as an IDF or epJSON file.
    panes, energyplus, simple_glazing : optional
        The same as for `compare`.

    Returns
    -------
    Inspection
        Everything that would stop a run, and each window construction with the α and β of its panes.

    Raises
    ------
    InputError
        If the file cannot be read as a model. Other faults are listed in the result's `obstacles`.

    Examples
    --------
    >>> glazing_core.inspect("room.idf").obstacles
    ()
    """
    from .prepare.options import Options
    from .workflows.inspect import inspect_model

    return inspect_model(model, Options(panes=panes, energyplus=energyplus, simple_glazing=simple_glazing))


@checked
def export(
    model: ModelSource,
    output: PathLike,
    *,
    panes: PathLike | None = None,
    glazing: GlazingSource | GlazingPairs | None = None,
    only: str | None = None,
    simple_glazing: SimpleGlazingChoice | None = None,
    method: ExportMethod = "split",
    pane_model: PaneModel = "exact",
    progress: Progress | None = None,
) -> glazing_core.Export:
    """Write a copy of a model that gives the exact model's results in your own EnergyPlus.

    The copy keeps the model's format, version and encoding. This function does not need EnergyPlus.

    Parameters
    ----------
    model : path or eppy IDF
        The building, as an IDF or epJSON file. It is not changed.
    output : path
        The file to write. An existing file is replaced only if glazing-core wrote it.
    panes, glazing, only, simple_glazing : optional
        The same as for `compare`.
    method : {"split", "plugin"}
        ``"split"`` makes two glass layers of each pane, so that any EnergyPlus puts the absorbed sunlight at the right
        depth. ``"plugin"`` writes a folder beside `output`, with which EnergyPlus 24.2 or later runs the co-simulation
        itself. That export needs the extra ``glazing-core[native]``.
    pane_model : {"exact", "transient"}
        The transient model adds the heat that the glass stores. It needs the plugin.
    progress : callable, optional
        The same as for `fmu`.

    Returns
    -------
    Export
        What was done to each construction. It can be used as the path of the new file.

    Raises
    ------
    InputError
        If an input is wrong, or no window can get the exact model.

    Examples
    --------
    >>> glazing_core.export("room.idf", "room-exact.idf").path.exists()
    True
    """
    from .prepare.options import Options
    from .workflows.export import export_model

    options = Options(pane_model=pane_model, glazing=glazing, only=only, panes=panes, simple_glazing=simple_glazing)
    return export_model(model, Path(output), options, method, progress)


@checked
def rate(
    glazing: GlazingSource,
    *,
    standard: Standard = "nfrc",
    angle: float = 0.0,
    tilt: float = 90.0,
    plot: PathLike | None = None,
) -> glazing_core.Rating:
    """Calculate the centre-of-glass U, transmittance and g (SHGC) of a glazing.

    Parameters
    ----------
    glazing : path or mapping
        A glazing file (TOML), a mapping with the keys of such a file, or a measured pane in LBNL Optics text or
        IGSDB JSON.
    standard : {"nfrc", "iso9050", "en410"}
        The standard that gives the solar spectrum and the surroundings.
    angle : float
        The sun's angle of incidence in degrees, from 0 (head-on) to 90.
    tilt : float
        The slope of the glazing in degrees, from 0 to 180. A flat skylight has 0, and a wall has 90.
    plot : path, optional
        A PNG, SVG, PDF or HTML file to write. It shows the spectra, g against the angle, and the depth profiles.

    Returns
    -------
    Rating

    Raises
    ------
    InputError
        If an input is wrong.

    Examples
    --------
    >>> rating = glazing_core.rate({"layers": [{"glass": "clear", "thickness_mm": 6}]})
    >>> round(rating.u_w_m2k, 1)
    5.8
    """
    from .prepare.glazings import load_glazing
    from .rating.standards import rate_glazing

    parsed = load_glazing(glazing)
    rating = rate_glazing(parsed, standard, angle, tilt)
    if plot is not None:
        from .report.glazing_plot import write_plot

        write_plot(parsed, rating, Path(plot))
    return rating


@checked
def profile(
    glazing: GlazingSource, *, standard: Standard = "nfrc", angle: float = 0.0, tilt: float = 90.0
) -> tuple[glazing_core.PaneProfile, ...]:
    """Calculate the absorbed heat and the temperature at each depth in each pane, under the conditions of `rate`.

    Parameters
    ----------
    glazing : path or mapping
        A glazing file, a mapping with the keys of such a file, or a measured pane.
    standard : {"nfrc", "iso9050", "en410"}
        The standard that gives the solar spectrum and the surroundings.
    angle : float
        The sun's angle of incidence in degrees, from 0 (head-on) to 90.
    tilt : float
        The slope of the glazing in degrees. A flat skylight has 0, and a wall has 90.

    Returns
    -------
    tuple of PaneProfile
        One for each pane, from outdoors in.

    Warns
    -----
    UserWarning
        If a value of the glazing looks like a wrong unit or missing data.

    Examples
    --------
    >>> (pane,) = glazing_core.profile({"layers": [{"glass": "green", "thickness_mm": 12}]})
    >>> print(f"{pane.depth_mm[-1]:.0f} mm")
    12 mm
    """
    from .rating.profile import pane_profiles
    from .rating.standards import rate_glazing

    parsed = _read_with_warnings(glazing, stacklevel=4)
    return pane_profiles(parsed, rate_glazing(parsed, standard, angle, tilt))


@checked
def by_angle(
    glazing: GlazingSource,
    angles: float | Iterable[float] = range(0, 91, 5),
    *,
    standard: Standard = "nfrc",
    tilt: float = 90.0,
) -> pd.DataFrame:
    """Calculate the optical properties and g of a glazing at each angle of incidence.

    Parameters
    ----------
    glazing : path or mapping
        A glazing file, a mapping with the keys of such a file, or a measured pane.
    angles : float or array-like
        Angles of incidence in degrees, from 0 (head-on) to 90.
    standard : {"nfrc", "iso9050", "en410"}
        The standard that gives the solar spectrum and the surroundings.
    tilt : float
        The slope of the glazing in degrees. A flat skylight has 0, and a wall has 90.

    Returns
    -------
    pandas.DataFrame
        A row for each angle, with the index ``angle_deg``. All values are fractions of the incident sunlight.
        The columns are ``tau``, ``rho_front``, ``g_exact`` and ``g_uniform`` (by the built-in model), and
        ``alpha_1``, ``beta_1``, ``alpha_back_1`` and ``beta_back_1`` for the outermost pane, and so on for the others.

    Warns
    -----
    UserWarning
        If a value of the glazing looks like a wrong unit or missing data.

    Examples
    --------
    >>> table = glazing_core.by_angle({"layers": [{"glass": "green", "thickness_mm": 12}]}, [0, 60, 90])
    >>> table["tau"].round(2).tolist()
    [0.3, 0.23, 0.0]
    """
    from .rating.angles import angle_frame
    from .rating.standards import rate_by_angle

    parsed = _read_with_warnings(glazing, stacklevel=4)
    return angle_frame(rate_by_angle(parsed, cast(Sequence[float], angles), standard, tilt))


def solve(
    glazing: GlazingSource,
    *,
    pane_model: PaneModel = "exact",
    tilt: float = 90,
    step_s: float | timedelta | None = None,
    **inputs: Unpack[SolveInputs],
) -> pd.DataFrame:
    """Solve the heat balance of a glazing for a series of conditions, without EnergyPlus.

    Each input is a number, or an array or pandas series with one value for each step. The first step is the steady
    state of its inputs. Temperatures are in kelvin, and the angles among the inputs are in radians.

    Parameters
    ----------
    glazing : path or mapping
        A glazing file, a mapping with the keys of such a file, or a measured pane.
    pane_model : {"exact", "uniform", "transient"}
        The transient model adds the heat that the glass stores. ``"uniform"`` is the built-in model.
    tilt : float
        The slope of the glazing in degrees. A flat skylight has 0, and a wall has 90.
    step_s : float or timedelta, optional
        The length of a step in seconds. Only the transient model depends on it. The default is the step of the
        series' index if that holds times, and else one hour.
    outdoor_air_temperature, indoor_air_temperature : array-like, default 293.15
        In K.
    outdoor_radiant_temperature, indoor_radiant_temperature : array-like, default 293.15
        The temperature of the sky and the ground together, and of the room's surfaces, in K.
        They do not follow the air temperatures, so give them too.
    outdoor_convection_coefficient, indoor_convection_coefficient : array-like, default 20 and 3
        In W/m²K, without radiation.
    beam_irradiance, diffuse_irradiance : array-like, default 0
        The sunlight on the plane of the window, in W/m².
    incidence_angle : array-like, default 0
        The angle between the sun and the window's outward normal, in radians.
    indoor_irradiance : array-like, default 0
        Diffuse light that reaches the window from the room, in W/m².
    shade_state : array-like, optional
        0 when the shades are drawn back, and 1 when they are in place. By default they are in place.
    slat_angle : array-like, optional
        The angle between the window's outward normal and a slat's normal, in radians. The slats are open at π/2.
        The default is the glazing's own.
    profile_angle : array-like, default 0
        The height of the sun in the plane across the slats, in radians.
    sky_excess_irradiance, inner_glass_heat_gain, shade_absorption_factor, sky_share : array-like, optional
        The FMU's inputs of these names, which the co-simulation with EnergyPlus needs. The first two are in W/m².

    Returns
    -------
    pandas.DataFrame
        A row for each step, with the index of the series that were given, and a column for each output of the FMU.
        The main ones are ``inner_heat_flux`` and ``outer_heat_flux`` (W/m², positive inward), ``transmitted_solar``
        (W/m²), and ``inner_temperature`` and ``outer_temperature`` (K). ``inner_heat_flux_uniform`` is the flux that
        the built-in model would give. ``face_temperature_1``, ``interlayer_temperature_1_1``,
        ``cavity_temperature_1``, ``shade_temperature_1`` and so on are the temperatures through the glazing (K).

    Raises
    ------
    InputError
        If an input is unknown, or has a value that cannot be right.

    Warns
    -----
    UserWarning
        If an air temperature is given without the radiant temperature on its side, or a value of the glazing looks
        like a wrong unit or missing data.

    Examples
    --------
    >>> glass = {"layers": [{"glass": "green", "thickness_mm": 12}]}
    >>> hours = glazing_core.solve(
    ...     glass, beam_irradiance=[0, 800], outdoor_air_temperature=305.15, outdoor_radiant_temperature=305.15
    ... )
    >>> hours["inner_heat_flux"].round().tolist()
    [68.0, 198.0]
    """
    from .workflows.solve import solve_series

    return solve_series(_read_with_warnings(glazing, stacklevel=3), pane_model, tilt, step_s, inputs)


@checked
def boundary_conditions(
    weather: PathLike,
    *,
    azimuth: float,
    tilt: float = 90.0,
    room_c: float = 22.0,
    ground_reflectance: float = 0.2,
    shade_above_w_m2: float | None = None,
    period: str | None = None,
    slats: Slats = "horizontal",
) -> pd.DataFrame:
    """Turn a weather file and an orientation into the inputs of `solve`, in steps of ten minutes.

    The sun and the Perez sky are pvlib's. The outdoor convection is MoWiTT's. Give `solve` the same `tilt`.

    Parameters
    ----------
    weather : path or str
        An EPW file, or the name of a bundled city such as ``"phoenix"``.
    azimuth : float
        The direction that the glazing faces, in degrees clockwise from north. East is 90, and south is 180.
    tilt : float
        Its slope in degrees. A flat skylight has 0, and a wall has 90.
    room_c : float
        The temperature of the room's air and surfaces, in °C.
    ground_reflectance : float
        The share of the sunlight that the ground reflects. Fresh snow has about 0.8.
    shade_above_w_m2 : float, optional
        The glazing's shading layer is drawn only while the sun on its plane is above this. By default it is always
        in place.
    period : str, optional
        The days to take, as ``"MM-DD/MM-DD"``. The default is all the days of the weather file.
    slats : {"horizontal", "vertical"}
        Those of a blind, for which the sun's profile angle is given.

    Returns
    -------
    pandas.DataFrame
        A column for each input, in the units of `solve`. The index is the start of each step in standard time, and
        the values are those of its middle.

    Raises
    ------
    InputError
        If an input is wrong.

    Warns
    -----
    UserWarning
        If values of the weather are missing, or it has less than a year.

    Examples
    --------
    >>> day = glazing_core.boundary_conditions("phoenix", azimuth=270, period="07-01/07-01")
    >>> steps = glazing_core.solve("green-12.toml", pane_model="transient", **day)
    >>> 15 <= steps["face_temperature_1"].idxmax().hour <= 18
    True
    """
    from .facade_study.boundary import Placement
    from .workflows.facade import boundary_frame

    placement = Placement(
        azimuth_deg=azimuth, tilt_deg=tilt, room_c=room_c, ground_reflectance=ground_reflectance,
        shade_above_w_m2=shade_above_w_m2,
    )  # fmt: skip
    return boundary_frame(weather, period, placement, slats)


@checked
def facade(
    glazing: GlazingSource,
    weather: PathLike,
    directory: PathLike | None = None,
    *,
    azimuth: float,
    tilt: float = 90.0,
    pane_model: PaneModel = "transient",
    room_c: float = 22.0,
    frame: FrameKind = "insulated",
    edge_cover_mm: float = 15.0,
    allowed_k: float | None = None,
    period: str | None = None,
    ground_reflectance: float = 0.2,
    shade_above_w_m2: float | None = None,
    above_c: float = 50.0,
    window_width_m: float = 3.0,
    window_height_m: float = 2.0,
    seat_distance_m: float | None = None,
) -> glazing_core.FacadeResult:
    """Calculate how hot a glazing gets in a year of weather, its thermal stress, and the comfort beside it.

    It needs no building and no EnergyPlus. It is a screening, and does not show that a pane is safe.

    Parameters
    ----------
    glazing : path or mapping
        As for `rate`.
    weather : path or str
        An EPW file, or the name of a bundled city such as ``"phoenix"``.
    directory : path, optional
        The folder for report.html, summary.json and temperatures.csv. Without it, nothing is written.
    azimuth : float
        The direction that the glazing faces, in degrees clockwise from north. East is 90, and south is 180.
    tilt : float
        Its slope in degrees. A flat skylight has 0, and a wall has 90.
    room_c : float
        The temperature of the room's air and surfaces, in °C.
    ground_reflectance : float
        The share of the sunlight that the ground reflects. Fresh snow has about 0.8.
    shade_above_w_m2 : float, optional
        The glazing's shading layer is drawn only while the sun on its plane is above this. By default it is always
        in place.
    period : str, optional
        The days to take, as ``"MM-DD/MM-DD"``. The default is all the days of the weather file.
    pane_model : {"transient", "exact", "uniform"}
        Only the transient model counts the heat that the glass and the frame store.
    frame : {"insulated", "metal", "masonry"}
        What holds the edge of the glass: timber or plastic, metal with a thermal break, or a heavy rebate.
    edge_cover_mm : float
        How much of the glass the frame covers.
    allowed_k : float, optional
        The temperature difference that you allow in a pane, in K. The hours above it are counted.
    above_c : float
        The hours in which an interlayer or a cavity is above this temperature are counted.
    window_width_m, window_height_m : float
        The size of the window, for the seat.
    seat_distance_m : float, optional
        From the window to the middle of the person. The default is 1 m, or 2 m under a skylight.

    Returns
    -------
    FacadeResult

    Raises
    ------
    InputError
        If an input is wrong.

    Examples
    --------
    >>> result = glazing_core.facade("green-double.toml", "denver", azimuth=180, period="01-01/01-31")
    >>> outer, inner = result.panes
    >>> outer.stress_mpa > inner.stress_mpa
    True
    """
    from .facade_study.boundary import Placement
    from .facade_study.seat import SKYLIGHT_DEG, Seat
    from .facade_study.year import Brief
    from .workflows.facade import study_facade

    placement = Placement(
        azimuth_deg=azimuth, tilt_deg=tilt, room_c=room_c, ground_reflectance=ground_reflectance,
        shade_above_w_m2=shade_above_w_m2,
    )  # fmt: skip
    usual_distance_m = 2.0 if tilt < SKYLIGHT_DEG else 1.0
    brief = Brief(
        placement=placement,
        seat=Seat(window_width_m, window_height_m, usual_distance_m if seat_distance_m is None else seat_distance_m),
        pane_model=pane_model, frame=frame, edge_cover_mm=edge_cover_mm, allowed_k=allowed_k, above_c=above_c,
    )  # fmt: skip
    return study_facade(glazing, weather, directory, period, brief)


@checked
def fmu(
    source: ModelSource | GlazingSource,
    output: PathLike,
    *,
    pane_model: PaneModel = "exact",
    panes: PathLike | None = None,
    tilt: float | None = None,
    simple_glazing: SimpleGlazingChoice | None = None,
    native: bool = False,
    progress: Progress | None = None,
) -> glazing_core.BuiltFmu:
    """Build an FMI 2.0 FMU of one glazing, or of the windows of a model.

    Parameters
    ----------
    source : path, mapping or eppy IDF
        A glazing as for `rate`, or a model as for `compare`.
    output : path
        The FMU file to write. An existing file is replaced only if glazing-core wrote it.
    pane_model : {"exact", "uniform", "transient"}
        The transient model adds the heat that the glass stores. ``"uniform"`` is the built-in model.
    panes, simple_glazing : optional
        For a model only. The same as for `compare`.
    tilt : float, optional
        For a glazing only: its slope in degrees. The default is 90, a wall.
    native : bool
        Build an FMU that needs no Python. Unless it has the transient model, it is for Model Exchange as well as for
        co-simulation. Building it needs the extra ``glazing-core[native]``.
    progress : callable, optional
        Called with ``"native"`` and a percentage while the native library is built, which happens only once.

    Returns
    -------
    BuiltFmu
        The windows that the FMU holds. It can be used as the path of the file.

    Raises
    ------
    InputError
        If an input is wrong.

    Examples
    --------
    >>> glazing_core.fmu("low-e-double.toml", "window.fmu").path.exists()
    True
    """
    from .prepare.options import Options
    from .workflows.build_fmu import export_fmu

    options = Options(pane_model=pane_model, panes=panes, simple_glazing=simple_glazing)
    return export_fmu(source, Path(output), options, tilt=tilt, is_native=native, progress=progress)


@checked
def sweep(
    study: PathLike,
    directory: PathLike,
    *,
    pane_model: PaneModel | None = None,
    scheduler: str | None = None,
    workers: int | None = None,
    progress: Progress | None = None,
) -> glazing_core.Sweep:
    """Run `compare` for every combination of the models, weather files and schemes in a study file.

    A case that fails gets a row with its cause, and the others go on. A case whose results are already in
    `directory` is not run again.

    Parameters
    ----------
    study : path
        The study file (TOML).
    directory : path
        The folder for the results.
    pane_model : {"exact", "uniform", "transient"}, optional
        The default is the study's own, or else ``"exact"``.
    scheduler : str, optional
        The address of a Dask scheduler. Without it, the cases run on this machine.
    workers : int, optional
        How many cases run at the same time on this machine. The default is its number of cores.
    progress : callable, optional
        Called with ``"cases"`` and the percentage of the cases that are done.

    Returns
    -------
    Sweep

    Raises
    ------
    InputError
        If the study file is wrong.

    Examples
    --------
    >>> from pathlib import Path
    >>> _ = Path("one-day.toml").write_text('''
    ... models = ["room.idf"]
    ... weathers = ["phoenix"]
    ... glazings = ["green-12.toml"]
    ... period = "07-01/07-01"
    ... ''')
    >>> glazing_core.sweep("one-day.toml", "out", workers=1).results["status"].tolist()
    ['ok']
    """
    from .workflows.sweep.run import run_sweep

    return run_sweep(Path(study), Path(directory), pane_model, scheduler, workers, progress)
