"""A model that is exported with the plugin and run in the official `energyplus`, beside `compare`."""

import subprocess
from typing import NamedTuple

from glazing_core import compare, export
from glazing_core.coupling.model_edits import request_hourly, request_totals
from glazing_core.engine.weather import find_weather
from glazing_core.idf.document import Model
from glazing_core.idf.run_periods import parse_period, set_period
from glazing_core.prepare.options import Options
from glazing_core.prepare.run_inputs import run_inputs
from glazing_core.results.loads import zone_results
from glazing_core.results.read_run import RunReader

from .build import rms
from .oracle import room, shading
from .public_data import DATA
from .two_methods import in_engine_version, net_w

ENERGYPLUS = DATA.parent / "tools" / "energyplus-with-plugins"
FRAME_AND_BLIND = room(
    "Thick dark, Air, Clear",
    framed=True,
    extra=shading(
        "InteriorBlind", "Slats", "OnIfHighOutdoorAirTempAndHighSolarOnWindow", 12, schedule="Office hours", second=150
    ),
)
OWN_PLUGIN = "PythonPlugin:Instance, Thermostat, Yes, thermostat, Cooler;"
COOLER = """
from pyenergyplus.plugin import EnergyPlusPlugin

class Cooler(EnergyPlusPlugin):
    def on_begin_zone_timestep_before_init_heat_balance(self, state):
        exchange = self.api.exchange
        setpoint = exchange.get_actuator_handle(state, "Schedule:Constant", "Schedule Value", "Cooling setpoint")
        exchange.set_actuator_value(state, setpoint, 22.0)
        return 0
"""


def energyplus(model, weather, *flags):
    """Runs it from another folder. Returns the exit code and the text of the error file."""
    out = model.parent / f"{model.stem}-out"
    out.mkdir(exist_ok=True)
    done = subprocess.run([ENERGYPLUS, "-w", find_weather(weather), *flags, model], cwd=out, capture_output=True)
    return done.returncode, (out / "eplusout.err").read_text(errors="replace")


def plain_and_exported(model, weather, folder, period=None, pane_model="exact", twin=None, **options):
    """Two files with the run period and the hourly outputs of `compare`, and what reads their runs.

    `twin` is exported in place of the model. It gives the same results, by means that `compare` refuses.
    """
    inputs = run_inputs(model, weather, Options(period=period, **options))
    reader, plain = RunReader(inputs, [], is_compared=False), inputs.prepared.model
    source = twin or in_engine_version(model, folder / "upgraded")
    path = export(source, folder / f"exact{plain.suffix}", method="plugin", pane_model=pane_model, **options).path
    exported = Model.read(path)
    set_period(exported, period and parse_period(period), has_leap_day=False)
    for edited, name in ((plain, path.with_stem("plain")), (exported, path)):
        request_hourly(edited, reader.outputs("builtin"))
        request_totals(edited)
        name.write_bytes(edited.for_engine())
    return path.with_stem("plain"), path, reader


class Agreement(NamedTuple):
    hourly_rms: float  # of the plugin's effect less that of `compare`, over the RMS of the latter
    design_loads: float  # the largest relative difference, over all zones
    design_effect: float  # likewise, between the two runs of `compare`
    messages: str


def _largest_change(zones, others):
    pairs = [
        (getattr(zone, name), getattr(other, name))
        for zone, other in zip(zones, others, strict=True)
        for name in ("design_heating", "design_cooling")
    ]
    return max((abs(b.load_w / a.load_w - 1) for a, b in pairs if a and a.load_w), default=0.0)


def against_compare(model, weather, folder, *, pane_model="exact", period=None, twin=None, **options):
    """The exported folder is moved before it is run."""
    result = compare(model, weather, folder / "compare", pane_model=pane_model, period=period, **options)
    *paths, reader = plain_and_exported(model, weather, folder / "first", period, pane_model, twin, **options)
    moved, runs = (folder / "first").rename(folder / "Büro été (2)"), []
    for path in paths:
        code, messages = energyplus(moved / path.name, weather)
        assert code == 0, messages[-3000:]
        runs.append(reader.read("builtin", moved / f"{path.stem}-out"))
    hourly = result.hourly
    builtin_w, cosim_w = (
        (hourly[f"cooling_{x}_w"] - hourly[f"heating_{x}_w"]).to_numpy() for x in ("builtin", "cosim")
    )
    effect_w, cosim_zones = cosim_w - builtin_w, [zone.cosim for zone in result.zones]
    return Agreement(
        hourly_rms=rms(net_w(runs[1]) - net_w(runs[0]) - effect_w) / rms(effect_w),
        design_loads=_largest_change(cosim_zones, [zone.cosim for zone in zone_results(None, runs[1])]),
        design_effect=_largest_change(cosim_zones, [zone.builtin for zone in result.zones]),
        messages=messages,
    )
