"""Vacuum units against pywincalc's pillars, and against EnergyPlus's rating of the gas that we write."""

import re
from itertools import product

import pywincalc

from glazing_core import export, rate
from glazing_core.formats.glazing_file import read_glazing
from glazing_core.matching.nominal import nominal_figures

from .build import saved
from .oracle import HOURLY, plain_energyplus, room
from .peer import PeerUnit
from .public_data import GLASS

_PANES = (["CLEAR_3.DAT"] * 2, ["nfrc_6046.json", "CLEAR_3.DAT"], ["CLEAR_6.DAT", "LOW-E_5.LOF"])
_KEYS = ("thickness_mm", "pillar_diameter_mm", "pillar_spacing_mm", "pillar_conductivity_w_mk", "pressure_pa")
_GAPS = ((0.2, 0.5, 20, 20, 0.1), (0.1, 0.3, 50, 2, 0.01), (0.3, 0.5, 40, 50, 1))
UNITS = [(panes, dict(zip(_KEYS, gap, strict=True))) for panes, gap in product(_PANES, _GAPS)]


class _PeerVacuum(PeerUnit):
    def __init__(self, files, gap):
        super().__init__(files, {})
        self._gap = gap

    def gaps(self):
        thickness_mm, diameter_mm, spacing_mm, conductivity, pressure_pa = self._gap.values()
        empty = pywincalc.Layers.gap(thickness=thickness_mm / 1e3, pressure=pressure_pa)
        return [pywincalc.Layers.add_circular_pillar(empty, conductivity, spacing_mm / 1e3, diameter_mm / 2e3)]


def unit(files, gap):
    return {"layers": [{"file": GLASS / files[0]}, {"gas": "vacuum"} | gap, {"file": GLASS / files[1]}]}


def peer_errors(files, gap):
    """Of U, relative, and of the SHGC."""
    ours, peer = rate(unit(files, gap)), _PeerVacuum(files, gap)
    return ours.u_w_m2k / peer.u() - 1, ours.uniform.g - peer.shgc()


def energyplus_errors(glazing, folder):
    """The same, of EnergyPlus's own rating of the exported window. Our SHGC is here weighted by its spectrum."""
    model = saved(folder, room("Clear", period=(7, 1, 7, 1), extra="Output:Constructions, Constructions;"))
    exported = export(model, folder / "exported.idf", glazing=glazing)
    plain_energyplus(exported.path.read_text(), "phoenix", folder / "run", HOURLY)
    name = re.escape(exported.windows[0].construction)
    row = re.search(f"WindowConstruction,{name},(.*)", (folder / "run/eplusout.eio").read_text(), re.I)[1].split(",")
    return float(row[3]) / rate(glazing).u_w_m2k - 1, float(row[6]) - nominal_figures(read_glazing(glazing)).shgc
