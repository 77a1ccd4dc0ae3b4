"""Measured panes as LBNL's WINDOW exports them to EnergyPlus: a fragment without a Version."""

import numpy as np

from glazing_core import rate

from .public_data import GLASS


def _measured(name):
    lines = (GLASS / name).read_text("cp1252").splitlines()
    heading = " ".join(line for line in lines if line.startswith("{"))
    thickness_mm = float(heading.split("Thickness }")[1].split()[0])
    emissivities = heading.split("Emis=")[1].split()[:2]
    rows = np.array([line.split() for line in lines if line.strip()[:1].isdigit()], float)
    return thickness_mm, emissivities, rows[rows[:, 0] <= 2.5]


def window_export(files, *, is_spectral):
    """Of Optics files, with 12.7 mm of air between them."""
    text = "WindowMaterial:Gas, Gap_1_W_0_0127, Air, 0.0127;\n"
    for i, name in enumerate(files):
        thickness_mm, (front, back), rows = _measured(name)
        kind, averages = f"Spectral, Data_{i}", ",,,,,"
        if is_spectral:
            text += f"MaterialProperty:GlazingSpectralData, Data_{i}, {', '.join(map(str, rows.ravel()))};\n"
        else:
            x = rate(GLASS / name)
            figures = x.tau, x.rho_front, x.rho_back, x.tau_visible, x.rho_visible_front, x.rho_visible_back
            kind, averages = "SpectralAverage, ", ", ".join(f"{value:.6e}" for value in figures)
        text += f"WindowMaterial:Glazing, Glass_{i}, {kind}, {thickness_mm / 1e3}, {averages}, 0, {front}, {back}, 1;\n"
    return text + f"CONSTRUCTION, GlzSys_7, {', Gap_1_W_0_0127, '.join(f'Glass_{i}' for i in range(len(files)))};\n"


UNITS = (["CLEAR_6.DAT"], ["CLEAR_6.DAT", "LOW-E_5.LOF"], ["CSR42_3.afg", "CLEAR_3.DAT", "LOW-E_5.LOF"])


def export_errors(files, folder, *, is_spectral):
    """Of g, of the light transmittance, and of U, relative: against the rating of the files themselves."""
    (folder / "export.idf").write_text(window_export(files, is_spectral=is_spectral))
    layers = [x for name in files for x in ({"file": GLASS / name}, {"gas": "air", "thickness_mm": 12.7})][:-1]
    ours, true = rate(folder / "export.idf"), rate({"layers": layers})
    return ours.uniform.g - true.uniform.g, ours.tau_visible - true.tau_visible, ours.u_w_m2k / true.u_w_m2k - 1
