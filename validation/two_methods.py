"""One building both ways: co-simulated, and exported and run in the official `energyplus` program."""

import json
import shutil
import subprocess
from typing import NamedTuple

import numpy as np

from glazing_core import compare, export
from glazing_core.coupling.model_edits import request_hourly, request_totals
from glazing_core.engine.weather import find_weather
from glazing_core.idf.document import ASSUMED_VERSION, Model
from glazing_core.idf.upgrade import upgrade
from glazing_core.prepare.options import Options
from glazing_core.prepare.run_inputs import run_inputs
from glazing_core.results.read_run import RunReader
from glazing_core.windows.read_glass import GLASS_KINDS

from .oracle import WINDOW, read_eso
from .public_data import canmet_file

DAYLIGHT = """
Daylighting:Controls, Dimmer, Room, SplitFlux, , Continuous, 0.3, 0.2, 1, 1, Desk, 180, 22, , Desk, 1, 500;
Daylighting:ReferencePoint, Desk, Room, 3, 4, 0.8;
"""
LIGHT = ("Daylighting Reference Point 1 Illuminance", "Surface Window Transmitted Solar Radiation Rate")
LIGHT_OUTPUTS = f"Output:Variable, *, {LIGHT[0]}, Hourly; Output:Variable, {WINDOW}, {LIGHT[1]}, Hourly;\n"


def official(model, weather, folder, period=None, **options):
    """Runs a model with nothing of ours in it but a run period and requests for hourly output."""
    inputs = run_inputs(model, weather, Options(period=period, **options))
    readout, edited = RunReader(inputs, [], is_compared=False), inputs.prepared.model
    request_hourly(edited, readout.outputs("builtin"))
    request_totals(edited)
    folder.mkdir(parents=True)
    name = f"in{edited.suffix}"
    (folder / name).write_bytes(edited.for_engine())
    for local_name, source in inputs.side_files.items():
        shutil.copyfile(source, folder / local_name)
    command = [canmet_file("energyplus"), "-w", find_weather(weather), name]
    done = subprocess.run(command, cwd=folder, capture_output=True, check=False)
    assert done.returncode == 0, (folder / "eplusout.err").read_text()[-2000:]
    return readout.read("builtin", folder)


def net_w(run):
    return run.cooling_w - run.heating_w


def rms(values):
    return float(np.sqrt(np.mean(np.square(values))))


def in_engine_version(model, folder):
    read = Model.read(model)
    if read.version == ASSUMED_VERSION:
        return model
    folder.mkdir(parents=True, exist_ok=True)
    (folder / model.name).write_bytes(upgrade(read, ASSUMED_VERSION)[0].data())
    return folder / model.name


class Agreement(NamedTuple):
    effect: float  # of the co-simulation on the cooling energy, as a share of it
    annual_ratio: float  # the export's effect on cooling less heating, over the co-simulation's
    hourly_rms: float  # of their difference, over the RMS of the co-simulation's effect
    worst_face_k: float


def both_ways(model, weather, folder, period=None, **options):
    model = in_engine_version(model, folder)
    result = compare(model, weather, folder / "compare", period=period, **options)
    assert {window.method for window in result.windows} <= {"fmu", None}
    exported = export(model, folder / f"exported{model.suffix}", **options)
    split = official(exported.path, weather, folder / "split", period)
    hourly, faces = result.hourly, result.window_temperatures.filter(regex="^cosim").to_numpy().T
    builtin_w, cosim_w = (
        (hourly[f"cooling_{x}_w"] - hourly[f"heating_{x}_w"]).to_numpy() for x in ("builtin", "cosim")
    )
    by_fmu, by_split = cosim_w - builtin_w, net_w(split) - builtin_w
    return Agreement(
        effect=result.cosim.cooling_kwh / result.builtin.cooling_kwh - 1,
        annual_ratio=by_split.sum() / by_fmu.sum(),
        hourly_rms=rms(by_split - by_fmu) / rms(by_fmu),
        worst_face_k=abs(split.inner_face_c - faces).max(),
    )


class Residue(NamedTuple):
    """What splitting at β/α = 1/2 changes, which should be nothing, over what the real split changes."""

    annual: float
    hourly_rms: float
    light: dict[str, float]  # each one's relative change, over the relative effect on cooling


def residue_at_half(model, weather, folder, period=None, **options):
    model = in_engine_version(model, folder)
    real = export(model, folder / f"real{model.suffix}", **options)
    materials = {pane.material for construction in real.constructions for pane in construction.panes}
    materials |= {entry.name for entry in Model.read(model).all(*GLASS_KINDS)}
    (folder / "half.toml").write_text("".join(f"[{json.dumps(x)}]\nbeta_over_alpha = 0.5\n" for x in materials))
    half = export(model, folder / f"half{model.suffix}", **options | {"panes": folder / "half.toml"})
    whole = official(model, weather, folder / "whole", period, **options)
    at_half, split = (official(x.path, weather, folder / x.path.stem, period) for x in (half, real))
    residue, effect = net_w(at_half) - net_w(whole), net_w(split) - net_w(whole)
    light = {}
    if LIGHT_OUTPUTS in Model.read(model).source:
        before, after = (read_eso(folder / name) for name in ("whole", "half"))
        on_cooling = split.cooling_w.sum() / whole.cooling_w.sum() - 1
        light = {x: (after[x].sum() / before[x].sum() - 1) / on_cooling for x in LIGHT}
    return Residue(residue.sum() / effect.sum(), rms(residue) / rms(effect), light)
