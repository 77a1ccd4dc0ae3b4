"""LBNL's pywincalc, the engine of WINDOW, on the same measured files."""

import json

import pywincalc

from .public_data import GLASS

GAP_MM = 12.7


def unit_file(folder, files, gas):
    shares = ", ".join(f"{name} = {share}" for name, share in gas.items())
    panes = [f"[[layers]]\nfile = {json.dumps(str(GLASS / name))}\n" for name in files]
    path = folder / "unit.toml"
    path.write_text(f"[[layers]]\ngas = {{ {shares} }}\nthickness_mm = {GAP_MM}\n".join(panes))
    return path


class PeerUnit:
    def __init__(self, files, gas):
        readers = {True: pywincalc.parse_json_file, False: pywincalc.parse_optics_file}
        self.panes = [readers[name.endswith(".json")](str(GLASS / name)) for name in files]
        self.gas = [[share, getattr(pywincalc.PredefinedGasType, name.upper())] for name, share in gas.items()]

    def gaps(self):
        gas = pywincalc.create_gas(self.gas)
        return [pywincalc.Layers.gap(thickness=GAP_MM / 1e3, gas=gas) for _ in self.panes[1:]]

    def system(self, environment, tilt=90):
        return pywincalc.GlazingSystem(
            solid_layers=self.panes, gap_layers=self.gaps(), environment=environment, tilt_degrees=tilt
        )

    def u(self, tilt=90):
        return self.system(pywincalc.nfrc_u_environments(), tilt).u()

    def shgc(self, *, angle=0, tilt=90):
        return self.system(pywincalc.nfrc_shgc_environments(), tilt).shgc(angle)

    def summer(self):
        """SHGC, and the face temperatures in °C, which are valid only after shgc()."""
        system = self.system(pywincalc.nfrc_shgc_environments())
        return system.shgc(), [t - 273.15 for t in system.layer_temperatures(pywincalc.TarcogSystemType.SHGC)]

    def rate(self, angles):
        system = self.system(pywincalc.nfrc_shgc_environments())
        optics = [system.optical_method_results(band, angle) for angle in angles for band in ("SOLAR", "PHOTOPIC")]
        return self.u(), [system.shgc(angle) for angle in angles], optics
